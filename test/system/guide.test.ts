// The guide, followed in an empty folder. The package is the tarball, and wrangler is the repository's.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { install, pack } from '../support/consumer.ts'
import { examplesOf } from '../support/docs.ts'
import { freePort, run, scratch, start } from '../support/process.ts'
import { expectTranscripts } from '../support/transcript.ts'

const GUIDE = 'docs/guide.md'

test('the guide ends with a Worker that passes its test, answers as shown and is ready to deploy', async () => {
  using project = scratch()
  const options = { cwd: project.path }
  await install(project.path, await pack(project.path), '--offline')
  for (const code of examplesOf(GUIDE, 'toml|sql|ts')) {
    const path = join(project.path, /^\S+ (\S+)/.exec(code)[1])
    mkdirSync(dirname(path), { recursive: true })
    writeFileSync(path, code)
  }

  const migrate = examplesOf(GUIDE, 'sh').find((code) => code.includes('--local'))
  await run('sh', ['-c', migrate.replace('npx ', '')], options)
  symlinkSync(resolve('node_modules/wrangler'), join(project.path, 'node_modules/wrangler'), 'junction')
  const check = examplesOf(GUIDE, 'sh').find((code) => code.includes('--test'))
  expect(await run('sh', ['-c', check], options)).toContain('the moons are paged correctly')
  const listen = [
    '--ip',
    '127.0.0.1',
    '--port',
    `${await freePort()}`,
    '--inspector-port',
    `${await freePort()}`,
  ]
  await using server = await start('wrangler', ['dev', ...listen], {}, /Ready on (http:\S+)/, options)
  await expectTranscripts(GUIDE, server.url)
  expect(await run('wrangler', ['deploy', '--dry-run'], options)).toMatch(/env\.DB \(moons\) +D1 Database/)
})
