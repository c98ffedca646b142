// Imports go one way, type imports too, so that the source can be read from the top down.
import { globSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

const CORE = ['contract', 'http', 'core']
const SERVER = [...CORE, 'dialects', 'formats', 'with-pagination.ts']

/** What each part may import besides itself. Entry points may import any part, and no part imports them. */
const MAY_IMPORT = {
  contract: [],
  http: ['contract'],
  core: ['contract', 'http'],
  sources: ['contract'],
  client: ['contract', 'http'],
  dialects: CORE,
  filters: CORE,
  formats: CORE,
  'with-pagination.ts': SERVER,
  presets: SERVER,
  hono: SERVER,
  loader: SERVER,
  openapi: SERVER,
  testing: [...CORE, 'filters', 'loader', 'sources'],
}

const imports = new Map(
  globSync('**/*.ts', { cwd: 'src' }).map((path) => {
    const file = path.replaceAll('\\', '/')
    const found = readFileSync(`src/${file}`, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']*)'/g)
    return [file, [...found].map(([, to]) => posix.join(posix.dirname(file), to))]
  }),
)
const edges = [...imports].flatMap(([from, targets]) => targets.map((to) => [from, to]))
const partOf = (file) => file.split('/')[0]

test('each part imports only from the parts below it', () => {
  const allowed = ([from, to]) => {
    if (!MAY_IMPORT[partOf(to)]) return false
    if (!MAY_IMPORT[partOf(from)]) return !from.includes('/')
    return partOf(from) === partOf(to) || MAY_IMPORT[partOf(from)].includes(partOf(to))
  }
  expect(edges).toContainEqual(['core/serve.ts', 'contract/error.ts'])
  expect(edges.filter((edge) => !allowed(edge))).toEqual([])
})

test('no files import each other in a circle', () => {
  const done = new Set()
  function visit(file, path) {
    expect(path, `a circle through ${file}`).not.toContain(file)
    if (done.has(file)) return
    for (const to of imports.get(file)) visit(to, [...path, file])
    done.add(file)
  }
  for (const file of imports.keys()) visit(file, [])
})
