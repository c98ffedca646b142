import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { environments, install, tryOut, typeCheck } from '../support/consumer.ts'
import { scratch } from '../support/process.ts'

// npm clones the last commit and installs every dev dependency to build it, which takes minutes.
test('installed from a git URL, it runs and type-checks', { timeout: 900_000 }, async () => {
  using project = scratch()
  await install(project.path, `git+${pathToFileURL(process.cwd())}`, '--prefer-offline')
  expect(await tryOut(project.path)).toBe('items 1-2/3 [2,3]')
  for (const environment of Object.values(environments)) {
    expect(await typeCheck(project.path, environment)).toBe('')
  }
})
