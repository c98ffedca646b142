// What fromKysely must do with any driver. The oracle is Kysely's own result.
import { CamelCasePlugin, ParseJSONResultsPlugin, sql } from 'kysely'
import { beforeAll, expect, test } from 'vitest'
import { fromKysely } from 'with-pagination/kysely'
import { AUTHORS, expectWalks, POSTS, pageOf, SCHEMA, START, sortOf } from './walks.ts'

const mapping = (change) => ({
  transformQuery: ({ node }) => node,
  transformResult: async ({ result }) => ({ ...result, rows: result.rows.map(change) }),
})
const eachValue = (change) => mapping((row) => Object.fromEntries(Object.entries(row).flatMap(change)))

export function kyselySuite(engine, plain) {
  const db = plain.withPlugin(new CamelCasePlugin())
  const reader = (query, key, more?) => (page) => fromKysely(db, page, { query, key, ...more })

  beforeAll(async () => {
    const drops = ['DROP TABLE IF EXISTS posts', 'DROP TABLE IF EXISTS authors']
    for (const statement of [...drops, ...SCHEMA[engine]]) await sql.raw(statement).execute(plain)
    await db.insertInto('authors').values(AUTHORS).execute()
    for (const post of POSTS) {
      const stored = {
        createdAt: post.createdAt.toISOString().slice(0, engine === 'mysql' ? -1 : undefined),
        views: `${post.views}`,
      }
      const tags = sql.lit(JSON.stringify(post.tags))
      await db
        .insertInto('posts')
        .values({ ...post, ...stored, tags })
        .execute()
    }
  })

  const all = db.selectFrom('posts').selectAll()
  const withAuthors = (join) =>
    db
      .selectFrom('posts')
      [join]('authors', 'authors.id', 'posts.authorId')
      .selectAll('posts')
      .select('authors.name as authorName')

  test('a plugin can freeze its rows', async () => {
    const freezing = {
      ...mapping(),
      transformResult: async ({ result }) => ({
        ...result,
        rows: Object.freeze(result.rows.map(Object.freeze)),
      }),
    }
    await expectWalks(reader(all.withPlugin(freezing), 'id'), await all.orderBy('id').execute())
  })

  test('a query that locks its rows is refused, but not one that has those words in a text', async () => {
    for (const query of [all.forUpdate(), all.forShare().skipLocked(), all.modifyEnd(sql`FOR\nUPDATE`)])
      await expect(reader(query, 'id')(pageOf())).rejects.toThrow(/lock every row/)
    expect((await reader(all.where('title', '=', sql.lit('for update')), 'id')(pageOf())).total).toBe(0)
  })

  test.each([
    ['a whole table, in camel case', all, '-createdAt'],
    ['no plugin', plain.selectFrom('posts').selectAll().where('id', '>', 2), 'author_id,-views'],
    ['capitals and no plugin', plain.selectFrom('posts').select(['id', 'title as postTitle']), 'postTitle'],
    ['an inner join', withAuthors('innerJoin').where('posts.id', '<', 29), 'authorName'],
    ['a left join', withAuthors('leftJoin'), '-authorName,isPublished'],
    ['an expression', db.selectFrom('posts').select(['id', sql`id % ${4}`.as('lastBits')]), '-lastBits'],
    ["a plugin of the query's own", all.withPlugin(new ParseJSONResultsPlugin()), 'title'],
    [
      'a plugin that needs a column',
      all.withPlugin(mapping((row) => ({ ...row, year: new Date(row.createdAt).toISOString() }))),
      'createdAt',
    ],
    [
      'a plugin that makes numbers of digits',
      all.withPlugin(eachValue(([name, value]) => [[name, /^\d+$/.test(value) ? Number(value) : value]])),
      'authorId',
    ],
    [
      'a plugin that drops NULLs',
      all.withPlugin(eachValue((entry) => (entry[1] === null ? [] : [entry]))),
      'authorId,title',
    ],
    [
      'a plugin that only the query has, which renames',
      plain
        .withPlugin(new CamelCasePlugin({ underscoreBeforeDigits: true }))
        .selectFrom('posts')
        .select(['id', 'title as line1']),
      'line1',
    ],
  ])('%s', async (_, query, text) => {
    const sort = sortOf(text)
    const direction = sort.every((term) => term.direction === 'desc') ? 'desc' : 'asc'
    const ordered = [...sort, { field: 'id', direction }].reduce(
      (built, term) => built.orderBy(term.field === 'id' ? 'posts.id' : term.field, term.direction),
      query,
    )
    await expectWalks(reader(query, 'id'), await ordered.execute(), { sort })
  })

  test('filters name fields, and take their types', async () => {
    const since = new Date(START + 3 * 3_600_000)
    const filter = [
      { field: 'createdAt', op: 'gte', value: since },
      { field: 'isPublished', op: 'eq', value: true },
    ]
    const ids = POSTS.filter((post) => post.createdAt >= since && post.isPublished).map(({ id }) => id)
    await expectWalks(reader(all, 'id'), await all.where('id', 'in', ids).orderBy('id').execute(), { filter })
  })

  test('mistakes are errors that name the cause', async () => {
    const refuses = (options, message) =>
      expect(fromKysely(db, pageOf(), { query: all, key: 'id', ...options })).rejects.toThrow(message)
    await refuses({ key: 'uuid' }, /uuid/)
    await refuses({ query: await all.execute() }, /not executed/)
    await refuses({ query: db.deleteFrom('posts').returningAll() }, /selectFrom/)
    await refuses({ query: all.orderBy('createdAt', 'desc') }, /orderBy option/)
    await refuses(
      { query: db.selectFrom('posts').innerJoin('authors', 'authors.id', 'authorId').selectAll() },
      /ambiguous|use AS|Duplicate column/,
    )
  })
}
