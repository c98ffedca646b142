import { existsSync, globSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { addPackage, environments, install, pack, tryOut, typeCheck } from '../support/consumer.ts'
import { docs } from '../support/docs.ts'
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

test('it has the manual, and none of its text points to a file that it lacks', () => {
  const root = join(project.path, 'node_modules/with-pagination')
  const shipped = globSync('**/*.{md,js,ts}', { cwd: root })
  expect(shipped).toEqual(expect.arrayContaining(docs))
  const pointers = shipped.flatMap((file) => {
    const text = readFileSync(join(root, file), 'utf8')
    // The manual's examples name the user's own files, so of its text only the links and the prose count.
    const prose = file.endsWith('.md')
      ? text.replace(/^```.*?^```|`api\/\S+`/gms, '')
      : (text.match(/(?:^ *\/?\*+|\/\/) .*/gm) ?? []).join('\n')
    const paths = prose
      .replace(/https?:\S+/g, '')
      .match(/[\w./-]+\.(?:md|ts|sql|png)\b|\b(?:src|test|workers)\/\S+/g)
    return (paths ?? []).map((path) => ({ file, path }))
  })
  expect(pointers.length).toBeGreaterThan(20)
  expect(pointers.filter(({ file, path }) => !existsSync(join(root, dirname(file), path)))).toEqual([])
})

test('installing it prints no warning', () => {
  expect(installed).toContain('added 1 package')
  expect(installed).not.toMatch(/warn/i)
})

test.each(Object.keys(environments))('it type-checks with %s', async (name) => {
  expect(await typeCheck(project.path, environments[name])).toBe('')
})

/** Each line that ends in a comment must fail, and the last line of its error must hold that comment. No other may fail. */
async function expectMistakes(folder, options) {
  const output = await typeCheck(folder, options).catch(({ message }) => message)
  const errors = [...output.matchAll(/mistakes\.ts\((\d+),.*(?:\n .*)*/g)].map(([text, line]) => [
    Number(line),
    text.split('\n').at(-1).replaceAll('\\"', '"'),
  ])
  const lines = readFileSync(join(folder, 'mistakes.ts'), 'utf8').split('\n')
  const expected = lines.flatMap((line, at) => {
    const [, text] = line.split(/(?<=\S) \/\/ /)
    return text ? [[at + 1, expect.stringContaining(text)]] : []
  })
  expect(expected.length).toBeGreaterThan(10)
  expect(errors).toEqual(expected)
}

const browser = { lib: ['es2023', 'dom'], types: [], skipLibCheck: true }

test.each(['hono', 'hono4'])('its routes are typed with %s', async (name) => {
  addPackage(project.path, name, { as: 'hono', copy: true })
  addPackage(project.path, '@hono/zod-openapi', { copy: true })
  for (const peer of ['zod', '@asteasolutions', 'openapi3-ts']) addPackage(project.path, peer)
  const files = ['hono.ts', 'hono-fields.ts', 'zod-openapi.ts']
  expect(await typeCheck(project.path, { ...browser, declaration: true, files })).toBe('')
})

test.each(['drizzle-orm', 'drizzle-orm1'])('its items are typed with %s, and with Kysely', async (name) => {
  addPackage(project.path, name, { as: 'drizzle-orm' })
  addPackage(project.path, 'kysely')
  addPackage(project.path, 'hono', { copy: true })
  const files = ['orms.ts', `find-many-${Number(name.endsWith('1'))}.ts`]
  expect(await typeCheck(project.path, { ...browser, files })).toBe('')
  await expectMistakes(project.path, { ...browser, files: ['mistakes.ts'] })
})

test('what fields gives can be exported with declarations', async () => {
  expect(await typeCheck(project.path, { ...browser, declaration: true, files: ['fields.ts'] })).toBe('')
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
