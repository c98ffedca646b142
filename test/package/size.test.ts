import { expect, test } from 'vitest'
import { gzippedSize } from '../support/size.ts'

const CEILING = 14_000

test('withPagination alone stays under its ceiling, and holds nothing optional', async () => {
  const { bytes, files } = await gzippedSize('withPagination')
  expect(bytes).toBeLessThanOrEqual(CEILING)
  expect(files).toContain('dist/core/serve.js')
  expect(
    files.filter((path) => /\/(sources|presets|filters|formats|client|hono)\/|json-api/.test(path)),
  ).toEqual([])
})

test.each([
  ['items', 'with-pagination/client', /^dist\/client\//],
  [
    'fromKV',
    'with-pagination/cloudflare',
    /^dist\/(sources\/(listing\/(from-kv|page-listing|prefix)|cursor|is-cursor-to-blame|warn-once)|contract\/(error|filter|demand|show))\.js/,
  ],
])('%s brings only its own code', async (name, entry, own) => {
  const { files } = await gzippedSize(name, entry)
  expect(files).not.toEqual([])
  expect(files.filter((path) => !own.test(path))).toEqual([])
})

test('fromD1 has no engine but its own', async () => {
  const { files } = await gzippedSize('fromD1', 'with-pagination/cloudflare')
  expect([...new Set(files.flatMap((path) => /engines\/(\w+)\//.exec(path)?.[1] ?? []))]).toEqual(['sqlite'])
})
