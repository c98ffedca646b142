import { eq } from 'drizzle-orm'
import type { DrizzleD1Database } from 'drizzle-orm/d1'
import { bigint, boolean, date, numeric, pgEnum, pgTable, timestamp, uuid } from 'drizzle-orm/pg-core'
import type { PgliteDatabase } from 'drizzle-orm/pglite'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { Hono } from 'hono'
import { hc } from 'hono/client'
import type { Kysely } from 'kysely'
import { loadPage, type Page, type PageResult } from 'with-pagination'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { paginated } from 'with-pagination/hono'
import { fromKysely } from 'with-pagination/kysely'
import { same } from './same.js'

declare const page: Page
declare const db: DrizzleD1Database
declare const kysely: Kysely<{ posts: { id: number; title: string | null } }>

type Json = string | Json[] | { [key: string]: Json }
const authors = sqliteTable('authors', { id: integer().primaryKey(), name: text().notNull() })
const posts = sqliteTable('posts', {
  id: integer().primaryKey(),
  createdAt: integer({ mode: 'timestamp' }).notNull(),
  data: text({ mode: 'json' }).$type<Json>(),
})

const query = db
  .select({ id: posts.id, at: posts.createdAt, data: posts.data, author: { name: authors.name } })
  .from(posts)
  .leftJoin(authors, eq(authors.id, posts.id))
const result = fromDrizzle(db, page, {
  query,
  key: 'id',
  orderBy: [{ field: 'author.name', direction: 'desc' }],
})
same<Awaited<typeof result>, PageResult<Awaited<typeof query>[number]>>(true)
fromDrizzle(db, page, {
  query: db.select().from(posts).where(eq(posts.id, 1)),
  key: ['createdAt', 'id'],
  maxCount: 5,
})
fromDrizzle(db, page, { query: db.select().from(posts).$dynamic(), key: 'id' })
// @ts-expect-error no such field
fromDrizzle(db, page, { query, key: 'createdAt' })
// @ts-expect-error nor for the order
fromDrizzle(db, page, { query, key: 'id', orderBy: [{ field: 'author.id', direction: 'asc' }] })
// @ts-expect-error the query has been awaited
fromDrizzle(db, page, { query: await query, key: 'id' })

const select = kysely.selectFrom('posts').select(['id', 'title as name'])
const selected = fromKysely(kysely, page, {
  query: select,
  key: 'id',
  orderBy: [{ field: 'name', direction: 'asc' }],
})
same<Awaited<typeof selected>['items'][number], { id: number; name: string | null }>(true)
// @ts-expect-error it is selected under another name
fromKysely(kysely, page, { query: select, key: 'title' })
// @ts-expect-error it is no select
fromKysely(kysely, page, { query: kysely.deleteFrom('posts').returningAll(), key: 'id' })

const products = pgTable('products', {
  id: uuid().primaryKey(),
  kind: pgEnum('kind', ['tool', 'toy'])().notNull(),
  price: numeric(),
  stock: bigint({ mode: 'bigint' }),
  day: date(),
  madeAt: timestamp(),
  isNew: boolean(),
})
declare const pg: PgliteDatabase
const { id, kind, price, stock, day, madeAt, isNew } = products
export const byColumns = fields({ id, kind, price, stock, day, madeAt, isNew })
export const shop = new Hono().get(
  '/',
  paginated((_c, page) => fromDrizzle(pg, page, { query: pg.select().from(products), key: 'id' }), byColumns),
)
const { $get } = hc<typeof shop>('/').index
$get({ query: { kind: 'toy', 'price[gte]': 5, stock: 1n, 'day[lt]': '2026-01-01', isNew: true } })
// @ts-expect-error the enum has no such value
$get({ query: { kind: 'food' } })
// @ts-expect-error the column is a number, though Drizzle gives it as text
$get({ query: { price: 'cheap' } })

const joined = fields({ id: 'number', at: posts.createdAt, 'author.name': authors.name })
loadPage('', (page) => fromDrizzle(db, page, { query, key: 'id' }), joined)
loadPage('', (page) => fromKysely(kysely, page, { query: select, key: 'id' }), fields({ name: 'string' }))

// An array column is a list, which has no order.
const tagged = pgTable('tagged', { id: uuid(), tags: uuid().array() })
fields({ id: tagged.id, tags: tagged.tags }, { sort: ['id'] }).filters['~query']['tags[all]']
// @ts-expect-error a list cannot be sorted by
fields({ tags: tagged.tags }, { sort: ['tags'] })
fromDrizzle(db, page, {
  query,
  key: 'id',
  related: { names: db.select().from(authors), other: 'SELECT 1, 2' },
})
