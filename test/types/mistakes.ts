// Each line that ends in a comment must fail to compile, with that text in the error.
import type { DrizzleD1Database } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import type { Kysely } from 'kysely'
import type { Page, PaginationOptions } from 'with-pagination'
import { fromArray, loadAll, loadPage, paginate, withPagination } from 'with-pagination'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { paginated } from 'with-pagination/hono'
import { fromKysely } from 'with-pagination/kysely'

interface Post {
  id: number
  title: string
  status: 'draft' | 'live'
  author: { name: string } | null
}
declare const posts: Post[]
declare const request: Request
const list = (page: Page) => fromArray(posts, page)
const misspelt = fields({ id: 'number', titel: 'string' })

withPagination((_request, page) => list(page), misspelt) // The items have no field "titel"
withPagination(async (_, page) => list(page), { maxLimit: 5, ...misspelt }) // no field "titel"
paginate(request, (page) => (page.cursor ? new Response() : list(page)), misspelt) // no field "titel"
loadPage('', list, misspelt) // no field "titel"
loadPage<Post>('', list, misspelt) // no field "titel"
loadAll('', list, { ...misspelt, allowParams: ['view'] }) // no field "titel"
paginated((_c, page) => list(page), misspelt) // no field "titel"
paginated((_c, page) => list(page), { ...misspelt, envelope: true }) // no field "titel"
paginated((_c, page) => list(page), { ...misspelt, envelope: ({ items }) => items }) // no field "titel"
export const annotated: PaginationOptions<Post> = misspelt // no field "titel"

loadPage('', list, fields({ 'author.nick': 'string' })) // no field "author.nick"
loadPage('', list, fields({ id: 'number' }, { search: ['body'] })) // no field "body"
loadPage('', list, fields({ title: 'number' })) // "title" does not have the type that fields() gives it
loadPage('', list, fields({ id: 'string' })) // "id" does not have the type
loadPage('', list, fields({ id: ['a'] })) // "id" does not have the type
loadPage('', list, fields({ author: 'string' })) // "author" does not have the type
loadPage('', list, fields({ 'author.name': 'boolean' })) // "author.name" does not have the type
loadPage('', list, fields({ status: ['draft', 'lve'] })) // "status" is never "lve"
fields({ title: 'string' }, { sort: ['titel'] }) // titel
fields({ title: 'string' }, { unchecked: ['titel'] }) // titel
fields({ title: 'text' }) // text

declare const db: DrizzleD1Database
const table = sqliteTable('posts', { id: integer().primaryKey(), title: text(), score: integer() })
const query = db.select({ id: table.id, title: table.title }).from(table)
const byDrizzle = (page: Page) => fromDrizzle(db, page, { query, key: 'id' })
loadPage('', byDrizzle, fields({ score: table.score })) // no field "score"
loadPage('', byDrizzle, fields({ title: table.score })) // "title" does not have the type

declare const kysely: Kysely<{ posts: { id: number; title: string } }>
const select = kysely.selectFrom('posts').select(['id', 'title as name'])
const byKysely = (page: Page) => fromKysely(kysely, page, { query: select, key: 'id' })
loadPage('', byKysely, fields({ title: 'string' })) // no field "title"

// A handler that is not async can give a Response beside a promise.
declare const isAllowed: boolean
paginated((c, page) => (isAllowed ? byDrizzle(page) : c.text('No', 401)), fields({ a: 'string' })) // no field "a"
