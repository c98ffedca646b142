import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { addPackage, environments, install, pack, tryOut, typeCheck } from '../support/consumer.ts'
import { run, scratch } from '../support/process.ts'

const project = scratch()
let tarball = ''
let installed = ''

beforeAll(async () => {
  tarball = await pack(project.path)
  installed = await install(project.path, tarball, '--offline')
})
afterAll(project.remove)

test('it runs, and brings no other package', async () => {
  expect(await tryOut(project.path)).toBe('items 1-2/3 [2,3]')
  expect(readdirSync(join(project.path, 'node_modules'))).toEqual(['.package-lock.json', 'with-pagination'])
})

test.each([
  ['deno', 'run', '--no-lock'],
  ['bun', 'run'],
])('%s runs what npm has installed', async (command, ...args) => {
  expect(await tryOut(project.path, command, ...args)).toBe('items 1-2/3 [2,3]')
})

test('installing it prints no warning', () => {
  expect(installed).toContain('added 1 package')
  expect(installed).not.toMatch(/warn/i)
})

test.each(Object.keys(environments))('it type-checks with %s', async (name) => {
  expect(await typeCheck(project.path, environments[name])).toBe('')
})

const browser = { lib: ['es2023', 'dom'], types: [], skipLibCheck: true }

test.each(['hono', 'hono4'])('its routes are typed with %s', async (name) => {
  addPackage(project.path, name, { as: 'hono', copy: true })
  addPackage(project.path, '@hono/zod-openapi', { copy: true })
  for (const peer of ['zod', '@asteasolutions', 'openapi3-ts']) addPackage(project.path, peer)
  expect(await typeCheck(project.path, { ...browser, files: ['hono.ts', 'zod-openapi.ts'] })).toBe('')
})

test.each(['drizzle-orm', 'drizzle-orm1'])('its items are typed with %s, and with Kysely', async (name) => {
  addPackage(project.path, name, { as: 'drizzle-orm' })
  addPackage(project.path, 'kysely')
  expect(await typeCheck(project.path, { ...browser, files: ['orms.ts'] })).toBe('')
})

test('it type-checks for a bundler', async () => {
  const options = { ...environments['the DOM library'], module: 'esnext', moduleResolution: 'bundler' }
  expect(await typeCheck(project.path, options)).toBe('')
})

test('publint finds nothing', async () => {
  expect(await run('publint', ['run', tarball, '--strict', '--level', 'warning'])).toContain('All good')
})

test('are-the-types-wrong finds nothing', async () => {
  await expect(run('attw', [tarball, '--profile', 'esm-only', '--no-definitely-typed', '-q'])).resolves.toBe(
    '',
  )
})
