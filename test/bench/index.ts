// npm run bench [-- d1 counted budget cost stores mysql d1Pages sqlitePages arrayPages overhead throughput growth parsers check types size]
import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { gzippedSize } from '../support/size.ts'
import { budget } from './budget.ts'
import { check } from './check.ts'
import { cost } from './cost.ts'
import { counted } from './counted.ts'
import { d1 } from './d1.ts'
import { growth } from './growth.ts'
import { report } from './measure.ts'
import { mysql } from './mysql.ts'
import { overhead } from './overhead.ts'
import { parsers } from './parsers.ts'
import { arrayPages, d1Pages, sqlitePages } from './sources.ts'
import { stores } from './stores.ts'
import { throughput } from './throughput.ts'
import { types } from './types.ts'

async function size(): Promise<void> {
  report('Size, minified and gzipped', [
    { import: 'withPagination', bytes: (await gzippedSize('withPagination')).bytes },
    { import: 'fromD1', bytes: (await gzippedSize('fromD1', 'with-pagination/cloudflare')).bytes },
    { import: 'fromSql', bytes: (await gzippedSize('fromSql', 'with-pagination/sql')).bytes },
    {
      import: 'the same without MySQL',
      bytes: (await gzippedSize('fromSql', 'with-pagination/sql', ['*/mysql.js'])).bytes,
    },
  ])
}

const parts = {
  d1,
  counted,
  budget,
  cost,
  stores,
  mysql,
  d1Pages,
  sqlitePages,
  arrayPages,
  overhead,
  throughput,
  growth,
  parsers,
  check,
  types,
  size,
}
const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)

for (const name of asked)
  if (!Object.hasOwn(parts, name)) throw new Error(`${name} is not one of: ${Object.keys(parts).join(', ')}`)

if (asked.length === 1) await parts[asked[0]]()
else {
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`)
  // Each part has a process of its own, so that it does not pay for the heap that an earlier one left.
  for (const name of asked)
    execFileSync(process.execPath, [...process.execArgv, import.meta.filename, name], { stdio: 'inherit' })
}
