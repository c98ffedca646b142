// The docs' recipes on each framework's production server, reached under a name that is not the server's own.
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { dirname, join, resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import { JSDOM } from 'jsdom'
import { afterAll, describe, expect, test } from 'vitest'
import { items } from 'with-pagination/client'
import { examplesOf, importExample } from '../support/docs.ts'
import { listen, span } from '../support/http.ts'
import { freePort, run, start } from '../support/process.ts'

const ORIGIN = 'http://api.example.test:8080'
const QUIET = { NEXT_TELEMETRY_DISABLED: '1', ASTRO_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' }

/** A `fetch` for which ORIGIN is the server on this port, as behind a proxy that keeps the Host. No other name exists. */
const fetchAt = (port) => (url, init?) =>
  new Promise((resolve, reject) => {
    const { origin, host, pathname, search } = new URL(url)
    const headers = { ...Object.fromEntries(new Headers(init?.headers)), host }
    if (origin !== ORIGIN) throw new RangeError(`A link leads to ${origin}`)
    if (init && headers.authorization !== 'secret') throw new RangeError(`${url} lost its credentials`)
    request({ host: '127.0.0.1', port, path: pathname + search, headers }, async (answer) =>
      resolve(new Response(await text(answer), { status: answer.statusCode, headers: answer.headers })),
    )
      .on('error', reject)
      .end()
  })

async function expectWalks(port, path) {
  const init = (more?) => ({ fetch: fetchAt(port), headers: { authorization: 'secret', ...more } })
  const read = async (query, more?) =>
    (await Array.fromAsync(items(`${ORIGIN}${path}/abcdefg${query}`, init(more)))).join('')
  expect(await read('?limit=2')).toBe('abcdefg')
  expect(await read('?$skip=1')).toBe('bcdefg')
  expect(await read('', { range: 'items=2-3' })).toBe('cdefg')
  await expect(read('?size=2')).rejects.toMatchObject({ code: 'unknown_parameter' })
}

/** A project that finds the tests' packages above it, and has its own copy of ours. */
function project(name, files) {
  const folder = resolve('test/.cache', name)
  rmSync(folder, { recursive: true, force: true })
  for (const part of ['dist', 'package.json'])
    cpSync(part, join(folder, 'node_modules/with-pagination', part), { recursive: true })
  for (const [path, code] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(folder, path)), { recursive: true })
    writeFileSync(join(folder, path), code)
  }
  return { cwd: folder, env: { ...process.env, ...QUIET } }
}

const recipe = (path) =>
  examplesOf('docs/recipes/frameworks.md').find((code) => code.startsWith(`// ${path}`))

describe('Next.js', async () => {
  const route = recipe('app/words')
  const options = project('next', {
    'app/words/[word]/route.ts': route,
    'app/edge/[word]/route.ts': `${route}export const runtime = 'edge'`,
    'app/numbers/page.tsx': recipe('app/numbers'),
    'app/layout.tsx': 'export default ({ children }) => <html><body>{children}</body></html>',
    // The docs' examples are compiled elsewhere.
    'next.config.js': `export default { typescript: { ignoreBuildErrors: true }, turbopack: { root: ${JSON.stringify(resolve('.'))} } }`,
  })
  await run('next', ['build'], options)
  const port = await freePort()
  const server = await start('next', ['start', '-H', '127.0.0.1', '-p', `${port}`], QUIET, /(Ready)/, options)
  afterAll(server.close)

  test.each(['/words', '/edge'])('the route at %s', (path) => expectWalks(port, path))

  test('the server component', async () => {
    async function visit(query) {
      const { document } = new JSDOM(await (await fetchAt(port)(`${ORIGIN}/numbers${query}`)).text()).window
      const all = (selector) => [...document.querySelectorAll(selector)]
      return {
        values: all('li').map((item) => +item.textContent),
        pager: all('nav > *')
          .map((entry) => entry.textContent)
          .join(' '),
        after: all('[aria-current] + a')[0]?.getAttribute('href'),
      }
    }
    expect(await visit('?page=7')).toMatchObject({ values: span(61, 70), pager: '1 … 6 7 8 … 20' })
    const values = []
    for (let query = '?sort=-value&limit=30'; query; ) {
      const page = await visit(query)
      values.push(...page.values)
      query = page.after
    }
    expect(values).toEqual(span(1, 200).reverse())
    expect((await fetchAt(port)(`${ORIGIN}/numbers?page=abc`)).status).toBe(404)
  })
})

test('Astro', async () => {
  const options = project('astro', {
    'src/pages/words/[word].ts': `import { fromArray, paginate } from 'with-pagination'
      export const prerender = false
      export const GET = ({ request, params }) =>
        paginate(request, (page) => fromArray([...params.word], page), { relativeLinks: true, allowParams: [] })`,
    // Bundled, since other packages here have other versions of Astro's dependencies.
    'astro.config.js':
      "import node from '@astrojs/node'; export default { adapter: node({ mode: 'standalone' }), vite: { resolve: { noExternal: true } } }",
  })
  await run('astro', ['build'], options)
  const port = await freePort()
  const env = { ...QUIET, HOST: '127.0.0.1', PORT: `${port}` }
  await using _server = await start('node', ['dist/server/entry.mjs'], env, /(listening)/, options)
  await expectWalks(port, '/words')
})

test('Express, with a mounted router', async () => {
  await using server = await listen((await importExample('docs/recipes/frameworks.md', 'express.Router')).app)
  await expectWalks(new URL(server.url).port, '/api/words')
})
