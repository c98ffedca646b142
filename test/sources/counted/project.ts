// A user's project in a scratch folder, with a local D1 database that wrangler and other tools can open.
import { globSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { getPlatformProxy } from 'wrangler'
import { run, scratch } from '../../support/process.ts'
import { d1Store } from './stores.ts'

export function project() {
  const folder = scratch()
  const { path } = folder
  const configPath = join(path, 'wrangler.json')
  const database = { binding: 'DB', database_name: 'app', database_id: 'app' }
  writeFileSync(
    configPath,
    JSON.stringify({ name: 'app', compatibility_date: '2026-12-01', d1_databases: [database] }),
  )
  const wrangler = (...args) =>
    run(process.execPath, [resolve('node_modules/wrangler/bin/wrangler.js'), ...args], { cwd: path })
  return {
    ...folder,
    wrangler,
    d1: (command, ...args) => wrangler('d1', command, 'DB', '--local', ...args),
    /** The SQLite file behind the database. */
    file: () =>
      globSync(join(path, '.wrangler/state/v3/d1/*/*.sqlite')).find((file) => !file.includes('metadata')),
    async use(work) {
      const { env, dispose } = await getPlatformProxy({
        configPath,
        persist: { path: join(path, '.wrangler/state/v3') },
      })
      try {
        return await work(d1Store(env.DB))
      } finally {
        await dispose()
      }
    },
  }
}
