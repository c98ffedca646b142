// What shows on hover. docs.test.ts compiles these examples, and this runs them.
import { cpSync } from 'node:fs'
import { PrismaD1 } from '@prisma/adapter-d1'
import { afterAll, expect, test, vi } from 'vitest'
import { withPagination } from 'with-pagination'
import { generatePrisma, tablesOf } from '../sources/prisma/generate.ts'
import { entries } from '../support/consumer.ts'
import { listen } from '../support/http.ts'
import { run } from '../support/process.ts'
import { workerd } from '../support/workerd.ts'
import { commentExamples, writeCommentExample } from './comment-examples.ts'

test('each function that an entry exports has a comment, and an example that uses it', async () => {
  for (const entry of entries) {
    const found = commentExamples.filter((example) => example.entry === entry).map(({ name }) => name)
    expect([...new Set(found)].sort()).toEqual(Object.keys(await import(entry)).sort())
  }
  expect(commentExamples.filter(({ name, text, code }) => !text || !code.includes(name))).toEqual([])
})

const server = await workerd(undefined, { d1Databases: ['DB'], kvNamespaces: ['KV'], r2Buckets: ['BUCKET'] })
const env = { ...(await server.miniflare.getBindings()), DB: server.d1() }
await env.DB.exec(`CREATE TABLE authors AS SELECT 1 AS id
  CREATE TABLE posts (id INTEGER PRIMARY KEY, title, team, authorId); INSERT INTO posts VALUES (1, 'Hello', 'red', 1)`)
for (const sql of tablesOf(true)) await env.DB.prepare(sql).run()
const { PrismaClient } = await import(await generatePrisma('sqlite', 'test/.cache/comments/generated'))
const api = await listen(withPagination((request, page) => surroundings.handler(request, page)))
globalThis.given = { env, url: api.url, prisma: new PrismaClient({ adapter: new PrismaD1(env.DB) }) }
cpSync('test/package/surroundings.ts', 'test/.cache/comments/surroundings.ts')
const surroundings = await import(`${process.cwd()}/test/.cache/comments/surroundings.ts`)
afterAll(async () => {
  delete globalThis.given
  await Promise.all([api.close(), server.close()])
})

const IN_DENO = 'with-pagination/deno'

test.each(commentExamples.filter(({ entry }) => entry !== IN_DENO))(
  'the example of $name runs',
  async (example) => {
    using _quiet = vi.spyOn(console, 'log').mockReturnValue()
    await expect(import(writeCommentExample('comments', example))).resolves.toBeDefined()
  },
)

test('the example of fromDenoKv runs in Deno', async () => {
  const { code } = commentExamples.find(({ entry }) => entry === IN_DENO)
  const program = `import { fromDenoKv } from './dist/deno.js'
    const [kv, page] = [await Deno.openKv(':memory:'), ${JSON.stringify(surroundings.page)}]
    for (const id of [1, 2, 3]) await kv.set(['events', id], id)
    console.log((${code}).items.map(({ value }) => value).join())`
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' }
  expect(await run('deno', ['eval', '--no-lock', '--unstable-kv', program], { env })).toBe('3,2\n')
})
