import { glob } from '@vercel/build-utils'
import { build, startDevServer } from '@vercel/node'
import { expect, test } from 'vitest'
import config from '../../vercel.json' with { type: 'json' }
import { freePort, start } from '../support/process.ts'

async function vercel(entrypoint) {
  const { port, shutdown } = await startDevServer({
    entrypoint,
    workPath: process.cwd(),
    repoRootPath: process.cwd(),
    files: {},
    config: {},
    meta: { isDev: true },
  })
  return { url: `http://127.0.0.1:${port}`, [Symbol.asyncDispose]: shutdown }
}

test.each([
  ['the Vercel edge function', () => vercel('functions/api/edge.ts')],
  ['the Vercel Node function', () => vercel('functions/api/node.ts')],
  ['Deno', () => start('deno', ['serve', '--no-lock', '--host=127.0.0.1', '--port=0', 'functions/deno.ts'])],
  ['Bun', async () => start('bun', ['functions/bun.ts'], { PORT: await freePort() })],
])('%s pages the time zones', async (_, launch) => {
  await using server = await launch()
  // Vercel's proxy adds these, and its edge handler builds the request's URL from them.
  const proxy = { 'x-forwarded-proto': 'http', 'x-forwarded-host': new URL(server.url).host }
  const response = await fetch(`${server.url}/?sort=name`, { headers: { range: 'items=0-1', ...proxy } })
  expect(response.status).toBe(206)
  expect(response.headers.get('content-range')).toMatch(/^items 0-1\/[456]\d\d$/)
  expect(response.headers.get('link')).toContain(`<${server.url}/?sort=name&offset=2&limit=2>; rel="next"`)
  expect(await response.json()).toEqual([{ name: 'Africa/Abidjan' }, { name: 'Africa/Accra' }])
})

test("Vercel's builder makes both functions from vercel.json, with the library inside", async () => {
  const root = process.cwd()
  const files = await glob(config.builds[0].src, root)
  const types = []
  for (const entrypoint of Object.keys(files).sort()) {
    const meta = { isDev: true, skipDownload: true }
    const { output } = await build({
      entrypoint,
      files,
      workPath: root,
      repoRootPath: root,
      config: {},
      meta,
    })
    expect(Object.keys(output.files)).toEqual(
      expect.arrayContaining(['functions/time-zones.js', 'dist/core/serve.js']),
    )
    types.push(output.type)
  }
  expect(types).toEqual(['EdgeFunction', 'Lambda'])
})
