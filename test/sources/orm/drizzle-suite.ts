// What fromDrizzle must do with any version and driver. The oracle is Drizzle's own result.
import { beforeAll, expect, test } from 'vitest'
import { fromArray } from 'with-pagination'
import { fromDrizzle } from 'with-pagination/drizzle'
import { AUTHORS, coreOf, expectWalks, POSTS, pageOf, SCHEMA, START, sortOf } from './walks.ts'

export const VERSIONS = [
  ['0.45', 'drizzle-orm'],
  ['1.0', 'drizzle-orm1'],
]

export async function tablesOf(name, engine) {
  const core = await coreOf(name, engine)
  const { integer, text, table } = core
  const typed = {
    sqlite: () => ({
      createdAt: integer('created_at', { mode: 'timestamp' }),
      isPublished: integer('is_published', { mode: 'boolean' }),
      tags: text('tags', { mode: 'json' }),
      views: core.blob('views', { mode: 'bigint' }),
    }),
    postgres: () => ({
      createdAt: core.timestamp('created_at', { withTimezone: true }),
      isPublished: core.boolean('is_published'),
      tags: core.jsonb('tags'),
      views: core.bigint('views', { mode: 'bigint' }),
    }),
    mysql: () => ({
      createdAt: core.datetime('created_at', { fsp: 3 }),
      isPublished: core.boolean('is_published'),
      tags: core.json('tags'),
      views: core.bigint('views', { mode: 'bigint' }),
    }),
  }[engine]()
  const id = () => integer('id').primaryKey()
  return {
    alias: core.alias,
    posts: table('posts', { id: id(), title: text('title'), authorId: integer('author_id'), ...typed }),
    authors: table('authors', { id: id(), nick: text('nick'), name: text('name') }),
  }
}

export async function drizzleSuite(name, engine, db) {
  const { and, asc, count, desc, eq, gt, lt, max, sql } = await import(name)
  const { posts, authors, alias } = await tablesOf(name, engine)
  const execute = (text) => (db.run ? db.run(sql.raw(text)) : db.execute(sql.raw(text)))
  const reader = (query, key, more?) => (page) => fromDrizzle(db, page, { query, key, ...more })
  const byAuthor = eq(posts.authorId, authors.id)

  beforeAll(async () => {
    for (const table of ['posts', 'authors']) await execute(`DROP TABLE IF EXISTS ${table}`)
    for (const statement of SCHEMA[engine]) await execute(statement)
    await db.insert(authors).values(AUTHORS)
    for (const at of [0, 10, 20]) await db.insert(posts).values(POSTS.slice(at, at + 10))
  })

  const length = sql`length(${posts.title}) + ${posts.id} % ${3}`.mapWith(Number)
  const other = alias(posts, 'other')
  const recent = () => db.select().from(posts).where(gt(posts.id, 4)).as('recent')
  const counts = () =>
    db.$with('counts').as(
      db
        .select({ who: posts.authorId, n: count().as('n') })
        .from(posts)
        .groupBy(posts.authorId),
    )

  test.each([
    [
      'a whole table',
      () => db.select().from(posts),
      'id',
      '-createdAt',
      [desc(posts.createdAt), desc(posts.id)],
    ],
    ['bigints past 2^53', () => db.select().from(posts), 'id', 'views', [posts.views, posts.id]],
    [
      'renamed fields and parameters',
      () =>
        db
          .select({ key: posts.id, 2026: posts.isPublished, 'a "b"': posts.title })
          .from(posts)
          .where(and(gt(posts.createdAt, new Date(START)), lt(posts.id, 29))),
      'key',
      '2026,-a "b"',
      [posts.isPublished, desc(posts.title), posts.id],
    ],
    [
      'an inner join of whole tables',
      () => db.select().from(posts).innerJoin(authors, byAuthor),
      'posts.id',
      'authors.name',
      [authors.name, posts.id],
    ],
    [
      'a left join of whole tables',
      () => db.select().from(posts).leftJoin(authors, byAuthor),
      'posts.id',
      '-authors.id',
      [desc(authors.id), desc(posts.id)],
    ],
    [
      'a left join into a nested object that starts with a NULL',
      () =>
        db
          .select({ id: posts.id, post: posts, author: { nick: authors.nick, name: authors.name } })
          .from(posts)
          .leftJoin(authors, byAuthor),
      'id',
      'author.name,-post.createdAt',
      [authors.name, desc(posts.createdAt), posts.id],
    ],
    [
      'a table joined to itself, with a key of two fields',
      () =>
        db
          .select({ one: posts.id, two: other.id, at: other.createdAt })
          .from(posts)
          .innerJoin(other, and(eq(posts.title, other.title), lt(posts.id, other.id))),
      ['one', 'two'],
      'at',
      [other.createdAt, posts.id, other.id],
    ],
    [
      'expressions',
      () => db.select({ id: posts.id, length, loud: sql`upper(${posts.title})`.as('loud') }).from(posts),
      'id',
      'length,loud',
      [length, sql`upper(${posts.title})`, posts.id],
    ],
    [
      'aggregates',
      () =>
        db
          .select({ title: posts.title, n: count(), last: max(posts.createdAt) })
          .from(posts)
          .groupBy(posts.title),
      'title',
      '-last',
      [desc(max(posts.createdAt)), desc(posts.title)],
    ],
    [
      'subqueries as fields',
      () =>
        db
          .select({
            id: posts.id,
            authors: db.$count(authors),
            latest: db
              .select({ at: max(other.createdAt).as('at') })
              .from(other)
              .as('latest'),
          })
          .from(posts),
      'id',
      'latest,-id',
      [desc(posts.id)],
    ],
    [
      'a left join to a subquery',
      () => {
        const totals = db
          .select({ who: other.authorId, n: count().as('n') })
          .from(other)
          .groupBy(other.authorId)
          .as('totals')
        return db.select().from(posts).leftJoin(totals, eq(totals.who, posts.authorId))
      },
      'posts.id',
      'totals.n',
      [sql`n`, posts.id],
    ],
    ['a subquery', () => db.select().from(recent()), 'id', 'title', [sql`title`, sql`id`]],
    [
      'a WITH of its own',
      () => {
        const table = counts()
        return db
          .with(table)
          .select({ id: posts.id, n: table.n })
          .from(posts)
          .innerJoin(table, eq(table.who, posts.authorId))
      },
      'id',
      '-n',
      [sql`n DESC`, desc(posts.id)],
    ],
    [
      'a union',
      () =>
        db
          .select({ id: posts.id, at: posts.createdAt })
          .from(posts)
          .where(lt(posts.id, 9))
          .union(db.select({ id: posts.id, at: posts.createdAt }).from(posts).where(gt(posts.id, 20))),
      'id',
      'at',
      [sql`2`, sql`1`],
    ],
  ])('%s', async (_, build, key, sort, order) => {
    const expected = await build().orderBy(...order)
    expect(expected.length).toBeGreaterThan(7)
    const query = build()
    await expectWalks(reader(query, key), expected, { sort: sortOf(sort) })
    // The query itself is left as it was.
    expect(await query).toStrictEqual(await build())
  })

  test('the items have the types of the schema', async () => {
    const { items } = await reader(db.select().from(posts), 'id', { orderBy: sortOf('-id') })(pageOf())
    expect(items).toEqual(POSTS.slice(-7).reverse())
  })

  const at = (hours, more = 0) => new Date(START + hours * 3_600_000 + more)
  test.each([
    ['createdAt', 'gte', at(5)],
    ['createdAt', 'gte', at(5, 500)],
    ['createdAt', 'lt', at(5, 500)],
    ['createdAt', 'in', [at(1), at(2, 1), at(3)]],
    ['isPublished', 'eq', false],
    ['views', 'eq', 2n ** 53n + 17n],
    ['views', 'in', [2n ** 53n + 17n, 2n ** 53n + 1n]],
    ['authorId', 'isNull', true],
    ['title', 'contains', 'ST 3'],
    [['title'], 'search', 'st 7'],
  ])('the filter %s %s %s', async (field, op, value) => {
    const page = { filter: [{ field, op, value }] }
    const { items } = fromArray(POSTS, pageOf({ ...page, limit: 99 }))
    expect(items).not.toEqual([])
    await expectWalks(reader(db.select().from(posts), 'id'), items, page)
  })

  test('a filter converts its value for a custom type, however the column is selected', async () => {
    const { customType, ...core } = await coreOf(name, engine)
    const shifted = customType({
      dataType: () => 'integer',
      toDriver: (n) => n - 100,
      fromDriver: (n) => n + 100,
    })
    const table = core.table('posts', {
      id: core.integer('id'),
      n: shifted('author_id'),
    })
    const inner = db.select().from(table).as('inner')
    const twin = alias(table, 'twin')
    const one = db.select({ n: twin.n }).from(twin).where(eq(twin.id, table.id)).as('n')
    const page = pageOf({ filter: [{ field: 'n', op: 'eq', value: 101 }], limit: 99 })
    const expected = POSTS.filter(({ authorId }) => authorId === 1).map(({ id }) => ({ id, n: 101 }))
    for (const query of [
      db.select().from(table),
      db.select().from(inner),
      db.select({ id: table.id, n: one }).from(table),
    ])
      expect((await reader(query, 'id')(page)).items).toEqual(expected)
  })

  test('a filter that compares a JSON column with a value is a 400', async () => {
    const page = pageOf({ filter: [{ field: 'tags', op: 'eq', value: '1' }] })
    await expect(reader(db.select().from(posts), 'id')(page)).rejects.toMatchObject({
      code: 'invalid_filter',
    })
  })

  test('a query with a limit of its own pages those rows, in the order of orderBy', async () => {
    const top = () => db.select().from(posts).orderBy(desc(posts.id)).limit(9)
    await expectWalks(reader(top(), 'id', { orderBy: sortOf('-id') }), await top())
  })

  test('a filter on a nested field', async () => {
    const build = () => db.select().from(posts).leftJoin(authors, byAuthor)
    const filter = [{ field: 'authors.name', op: 'eq', value: 'Amy' }]
    await expectWalks(
      reader(build(), 'posts.id'),
      await build().where(eq(authors.name, 'Amy')).orderBy(posts.id),
      { filter },
    )
  })

  test('the options for counting apply', async () => {
    const total = async (more) => (await reader(db.select().from(posts), 'id', more)(pageOf())).total
    expect([
      await total({ count: false }),
      await total({ count: () => 31 }),
      await total({ maxCount: 20 }),
    ]).toEqual([undefined, 31, undefined])
  })

  test("an order of the query's own is refused, unless paging keeps it", async () => {
    const joined = () =>
      db.select({ post: posts.id, id: authors.id }).from(posts).innerJoin(authors, byAuthor)
    await expect(reader(joined().orderBy(authors.id), 'post')(pageOf())).rejects.toThrow(/orderBy option/)
    await expect(reader(db.select().from(posts).orderBy(desc(posts.id)), 'id')(pageOf())).rejects.toThrow(
      /orderBy option/,
    )
    await expectWalks(reader(joined().orderBy(asc(posts.id)), 'post'), await joined().orderBy(posts.id))
    await expectWalks(reader(db.select().from(posts).orderBy(posts.id), 'id'), POSTS)
  })

  test('mistakes are TypeErrors that name the cause', async () => {
    const query = db.select().from(posts)
    const refuses = (options, message, page?) =>
      expect(fromDrizzle(db, pageOf(page), { query, key: 'id', ...options })).rejects.toThrow(message)
    await refuses({ key: 'uuid' }, /one of the query's \(id, title, authorId.*got "uuid"/)
    await refuses({}, /got "created_at"/, { sort: sortOf('created_at') })
    await refuses({ key: undefined }, /key must be a field/)
    await refuses({ orderBy: desc(posts.id) }, /orderBy must be/)
    await refuses({ query: await query }, /not awaited/)
    await refuses({ query: db.select() }, /from/)
    await refuses({ query: db.query.posts.findMany() }, /use fromFindMany/)
    await refuses({ query: db.select({ id: posts.id, ID: posts.title }).from(posts) }, /more than case/)
    await refuses({ where: 1 }, /"where"/)
    if (query.$withCache) await refuses({ query: db.select().from(posts).$withCache({ tag: 'a' }) }, /tag of/)
    if (query.for)
      await refuses(
        {
          query: db
            .select()
            .from(posts)
            .for(engine === 'mysql' ? 'update' : 'no key update'),
        },
        /lock every row/,
      )
  })
}

/** What `drizzle()` needs for `db.query.posts`. */
export async function relationsOf(name, engine) {
  const { posts } = await tablesOf(name, engine)
  const { defineRelations } = await import(name)
  return defineRelations ? { relations: defineRelations({ posts }) } : { schema: { posts } }
}
