import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { expect, test } from 'vitest'
import { run, scratch } from '../support/process.ts'

test('a start builds after a change, a lost file or a failed build, and otherwise does not', async () => {
  using project = scratch()
  const at = (path) => join(project.path, path)
  for (const path of ['package.json', 'tsconfig.json', 'tsconfig.build.json']) cpSync(path, at(path))
  mkdirSync(at('src/deep'), { recursive: true })
  writeFileSync(at('src/deep/other.ts'), 'export {}')
  const script = resolve('scripts/build-if-stale.ts')
  const build = () => run('node', [script], { cwd: project.path })
  const builtAt = () => statSync(at('dist/deep/other.js')).mtimeMs

  writeFileSync(at('src/index.ts'), 'export const version = 1')
  await build()
  const first = builtAt()
  await build()
  expect(builtAt()).toBe(first)

  writeFileSync(at('src/index.ts'), 'export const version = 2')
  await build()
  expect(readFileSync(at('dist/index.js'), 'utf8')).toContain('version = 2')

  rmSync(at('dist/deep/other.js'))
  await build()
  expect(builtAt()).toBeGreaterThan(first)

  writeFileSync(at('src/index.ts'), 'export const version: string = 3')
  await expect(build()).rejects.toThrow('TS2322')
  await expect(build()).rejects.toThrow('TS2322')
})
