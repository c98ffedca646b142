// Drizzle 0.45: fromFindMany has the type of findMany.
import { relations, sql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/d1'
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'
import { loadPage, type Page, type PageResult } from 'with-pagination'
import { fromFindMany } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'

const authors = sqliteTable('the_authors', { id: integer().primaryKey(), name: text().notNull() })
const comments = sqliteTable('comments', {
  id: integer().primaryKey(),
  postId: integer().notNull(),
  text: text(),
})
const posts = sqliteTable('posts', {
  id: integer().primaryKey(),
  title: text(),
  at: integer({ mode: 'timestamp' }).notNull(),
  authorId: integer().notNull(),
  editorId: integer(),
})
const ofPosts = relations(posts, ({ one, many }) => ({
  author: one(authors, { fields: [posts.authorId], references: [authors.id] }),
  editor: one(authors, { fields: [posts.editorId], references: [authors.id] }),
  comments: many(comments),
}))
const ofComments = relations(comments, ({ one }) => ({
  post: one(posts, { fields: [comments.postId], references: [posts.id] }),
}))
const db = drizzle({} as never, { schema: { authors, comments, posts, ofPosts, ofComments } })

declare const page: Page
const table = 'posts'
const itemOf = <Item>(result: Promise<PageResult<Item>>) => result as unknown as Item
const rowOf = <Row>(rows: PromiseLike<Row[]>) => rows as unknown as Row
const alike =
  <One>(_one: One) =>
  <Other>(_other: Other, _same: Equal<One, Other>) => {}
type Equal<One, Other> =
  (<T>() => T extends One ? 1 : 2) extends <T>() => T extends Other ? 1 : 2 ? true : false
alike(itemOf(fromFindMany(db, page, { table, key: 'id' })))(rowOf(db.query.posts.findMany()), true)
alike(itemOf(fromFindMany(db, page, { table, key: 'id', query: { with: { author: true, editor: true } } })))(
  rowOf(db.query.posts.findMany({ with: { author: true, editor: true } })),
  true,
)
alike(
  itemOf(
    fromFindMany(db, page, {
      table,
      key: 'id',
      query: {
        columns: { id: true, title: false },
        with: { comments: { columns: { postId: false }, with: { post: { columns: { at: true } } } } },
      },
    }),
  ),
)(
  rowOf(
    db.query.posts.findMany({
      columns: { id: true, title: false },
      with: { comments: { columns: { postId: false }, with: { post: { columns: { at: true } } } } },
    }),
  ),
  true,
)
alike(
  itemOf(
    fromFindMany(db, page, {
      table,
      key: 'id',
      query: { columns: {}, with: { author: { columns: { name: true } } } },
    }),
  ),
)(rowOf(db.query.posts.findMany({ columns: {}, with: { author: { columns: { name: true } } } })), true)
alike(
  itemOf(
    fromFindMany(db, page, {
      table,
      key: 'id',
      query: {
        where: (post, { gt }) => gt(post.id, 1),
        extras: { loud: sql<string>`upper(title)`.as('loud') },
      },
    }),
  ),
)(
  rowOf(
    db.query.posts.findMany({
      where: (post, { gt }) => gt(post.id, 1),
      extras: { loud: sql<string>`upper(title)`.as('loud') },
    }),
  ),
  true,
)
alike(
  itemOf(
    fromFindMany(db, page, {
      table,
      key: 'id',
      query: { extras: (post, { sql }) => ({ twice: sql<number>`2 * ${post.id}`.as('twice') }) },
    }),
  ),
)(
  rowOf(
    db.query.posts.findMany({
      extras: (post, { sql }) => ({ twice: sql<number>`2 * ${post.id}`.as('twice') }),
    }),
  ),
  true,
)

loadPage(
  '',
  (page) => fromFindMany(db, page, { table, key: 'id', query: { with: { author: true, comments: true } } }),
  fields({ title: posts.title, 'author.name': 'string', 'comments.text': 'string[]' }),
)
// @ts-expect-error the items have no author
loadPage('', (page) => fromFindMany(db, page, { table, key: 'id' }), fields({ 'author.name': 'string' }))
// @ts-expect-error no such table
fromFindMany(db, page, { table: 'post', key: 'id' })
// @ts-expect-error no such column
fromFindMany(db, page, { table, key: 'name' })
// @ts-expect-error no such relation
fromFindMany(db, page, { table, key: 'id', query: { with: { autor: true } } })
// @ts-expect-error paging sets the limit
fromFindMany(db, page, { table, key: 'id', query: { limit: 5 } })
