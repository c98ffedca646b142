// What the examples in the comments take for granted. It has types, because they are compiled against it.
import { DatabaseSync } from 'node:sqlite'
import { relations } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Kysely } from 'kysely'
import { D1Dialect } from 'kysely-d1'
import { fromArray, type Page } from 'with-pagination'
import type { fromDenoKv } from 'with-pagination/deno'
import type { PrismaClient } from './generated/client.ts'

interface Given {
  env: { DB: D1Database; KV: KVNamespace; BUCKET: R2Bucket }
  url: string
  kv: Parameters<typeof fromDenoKv>[0]
  prisma: PrismaClient
}

/** The test that runs the examples starts the servers. */
const given = (globalThis as unknown as { given: Given }).given

export const env = given.env
export const url = given.url
export const kv = given.kv
export const prisma = given.prisma

export const posts = [
  { id: 1, title: 'Hello', team: 'red' },
  { id: 2, title: 'Again', team: 'blue' },
  { id: 3, title: 'Goodbye', team: 'red' },
]
export const page: Page = { offset: 0, limit: 2, sort: [], wantsTotal: true }
export const request = new Request(url)
export const handler = (_request: Request, page: Page) => fromArray(posts, page)

export const sqlite = new DatabaseSync(':memory:')
sqlite.exec('CREATE TABLE posts AS SELECT 1 AS id')

const tables = {
  authors: sqliteTable('authors', { id: integer().primaryKey() }),
  posts: sqliteTable('posts', { id: integer().primaryKey(), title: text(), authorId: integer() }),
}
const links = relations(tables.posts, ({ one }) => ({
  author: one(tables.authors, { fields: [tables.posts.authorId], references: [tables.authors.id] }),
}))
export const schema = { ...tables, links }
export const drizzleDb = drizzle(env.DB, { schema })

export const kysely = new Kysely<{ posts: { id: number; title: string } }>({
  dialect: new D1Dialect({ database: env.DB }),
})
