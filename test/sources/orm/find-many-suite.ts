// What fromFindMany must do with any version and driver. The oracle is findMany itself.
import { beforeAll, expect, test } from 'vitest'
import { loadPage } from 'with-pagination'
import { fromFindMany } from 'with-pagination/drizzle'
import { fields } from 'with-pagination/filters'
import { checkEndpoint } from 'with-pagination/testing'
import { expectPositions } from '../positions/suite.ts'
import { coreOf, expectWalks, pageOf, sortOf } from './walks.ts'

const COUNT = 1100

function schemaOf(orm, core, isSqlite) {
  const { integer, text, table } = core
  const id = () => integer().primaryKey()
  const teams = table('fm_teams', { id: id(), name: text() })
  const people = table('fm_people', { id: id(), name: text(), teamId: integer('team_id') })
  const notes = table('fm_notes', { id: id(), storyId: integer('story_id'), text: text() })
  const covers = table('fm_covers', { storyId: integer('story_id').primaryKey(), colour: text() })
  const stories = table('fm_stories', {
    id: id(),
    shop: integer().notNull(),
    number: integer(),
    title: text(),
    at: isSqlite ? integer({ mode: 'timestamp_ms' }) : core.timestamp({ withTimezone: true }),
    authorId: integer('author_id'),
  })
  const tables = { teams, people, notes, covers, stories }
  if (orm.defineRelations) {
    const relations = orm.defineRelations(tables, (r) => ({
      people: { team: r.one.teams({ from: r.people.teamId, to: r.teams.id }) },
      stories: {
        author: r.one.people({ from: r.stories.authorId, to: r.people.id }),
        named: r.one.people({ from: r.stories.authorId, to: r.people.id, where: { name: 'Bo' } }),
        notes: r.many.notes({ from: r.stories.id, to: r.notes.storyId }),
        cover: r.one.covers({ from: r.stories.id, to: r.covers.storyId }),
      },
    }))
    return { tables, config: { relations } }
  }
  const to = (one, target, field) => one(target, { fields: [field], references: [target.id] })
  const links = [
    orm.relations(people, ({ one }) => ({ team: to(one, teams, people.teamId) })),
    orm.relations(notes, ({ one }) => ({ story: to(one, stories, notes.storyId) })),
    orm.relations(covers, ({ one }) => ({ story: to(one, stories, covers.storyId) })),
    orm.relations(stories, ({ one, many }) => ({
      author: to(one, people, stories.authorId),
      notes: many(notes),
      cover: one(covers),
    })),
  ]
  return { tables, config: { schema: { ...tables, ...links } } }
}

/** A type for times, and times that tie. */
const TIMES = {
  sqlite: ['integer', '1700000000000 + id * 5 % 7'],
  postgres: ['timestamptz', "timestamptz '2026-01-01' + id * 5 % 7 * interval '1 microsecond'"],
  mysql: ['timestamp(6) NULL', "timestamp '2026-01-01 00:00:00' + interval id * 5 % 7 microsecond"],
}

const statementsOf = (engine) => [
  ...['teams', 'people', 'notes', 'covers', 'stories'].map((name) => `DROP TABLE IF EXISTS fm_${name}`),
  'CREATE TABLE fm_teams (id integer PRIMARY KEY, name text)',
  'CREATE TABLE fm_people (id integer PRIMARY KEY, name text, team_id integer)',
  'CREATE TABLE fm_notes (id integer PRIMARY KEY, story_id integer, text text)',
  'CREATE TABLE fm_covers (story_id integer PRIMARY KEY, colour text)',
  `CREATE TABLE fm_stories (id integer PRIMARY KEY, shop integer, number integer, title text, at ${TIMES[engine][0]}, author_id integer)`,
  'CREATE INDEX fm_by_story ON fm_notes (story_id)',
  "INSERT INTO fm_teams VALUES (1, 'Red'), (2, 'Blue')",
  "INSERT INTO fm_people VALUES (1, 'Cy', 2), (2, 'Al', 1), (3, 'Bo', NULL)",
  // Shop 1 has 24 stories. Their numbers are also those of other shops' stories, and one is NULL.
  `INSERT INTO fm_stories WITH n(id) AS (WITH RECURSIVE half(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM half WHERE i < ${COUNT / 2})
    SELECT i FROM half UNION ALL SELECT i + ${COUNT / 2} FROM half)
    SELECT id, 1 + (id - 1 - (id - 1) % 24) / 24, nullif(id % 24, 5), nullif('Story ' || (id * 7 % 5), 'Story 0'),
    ${TIMES[engine][1]}, nullif(id % 4, 0) FROM n`,
  "INSERT INTO fm_notes SELECT id, 1 + id % 17, 'note ' || (id % 3) FROM fm_stories WHERE id < 40",
  "INSERT INTO fm_covers SELECT id, 'c' || (id % 2) FROM fm_stories WHERE id % 3 = 0",
]

export async function findManySuite(name, engine, connect) {
  const isSqlite = engine === 'sqlite'
  const orm = await import(name)
  const { eq, sql } = orm
  const { tables, config } = schemaOf(orm, await coreOf(name, engine), isSqlite)
  const db = connect(config)
  const isOld = !orm.defineRelations
  const idsOf = async (text) =>
    ((found) => (engine === 'mysql' ? found[0] : (found.rows ?? found)))(
      await (isSqlite ? db.all(sql.raw(text)) : db.execute(sql.raw(text))),
    )
  beforeAll(async () => {
    for (const text of statementsOf(engine))
      await (isSqlite ? db.run(sql.raw(text)) : db.execute(sql.raw(text)))
  })

  const where = isOld
    ? ({ shop }, { sql }) => sql`${shop} = ${1} or ${shop} < ${0}`
    : { OR: [{ shop: 1 }, { shop: { lt: 0 } }] }
  const length = ({ title }) => sql`length(${title}) + ${2} * id % 3`.mapWith(Number)
  const byId = (table, { asc }) => asc(table.id)
  const QUERIES = {
    'relations, nested and limited': {
      where,
      with: { author: { with: { team: true } }, cover: true, notes: { limit: 2, orderBy: byId } },
    },
    'columns without the key, and extras': {
      where,
      columns: { title: true },
      extras: isOld ? (story) => ({ size: length(story).as('size') }) : { size: length },
    },
  }
  const reader = (query, more?) => (page) =>
    fromFindMany(db, page, { table: 'stories', query, key: 'id', ...more })

  /** What findMany gives for the stories of shop 1, in the order of some SQL. */
  async function expected(query, order, condition = 'true') {
    const all = await db.query.stories.findMany({ ...query, orderBy: byId })
    const ids =
      await idsOf(`SELECT s.id FROM fm_stories s LEFT JOIN fm_people p ON p.id = author_id LEFT JOIN fm_teams t ON t.id = team_id
      LEFT JOIN fm_covers c ON c.story_id = s.id WHERE shop = 1 AND ${condition} ORDER BY ${order}`)
    return ids.map(({ id }) => all[id - 1])
  }

  for (const [label, query] of Object.entries(QUERIES))
    test.each([
      ['at', 'at, s.id'],
      ['-author.name,title', 'p.name DESC, title, s.id'],
      ['author.team.name,-cover.colour', 't.name, colour DESC, s.id'],
    ])(`${label}, by %s`, async (sort, order) => {
      await expectWalks(reader(query), await expected(query, order), { sort: sortOf(sort) })
    })

  test('a sort by an extra, and a filter on a relation and a list, under a budget', async () => {
    const query = QUERIES['columns without the key, and extras']
    const { storyId, text } = tables.notes
    const related = { 'notes.text': db.select({ storyId, text }).from(tables.notes) }
    const filter = [
      { field: 'author.name', op: 'ne', value: 'Bo' },
      { field: 'notes.text', op: 'ne', value: 'note 1' },
    ]
    const condition = "p.name <> 'Bo' AND s.id NOT IN (SELECT story_id FROM fm_notes WHERE text = 'note 1')"
    const all = await expected(query, 'length(title) + 2 * s.id % 3, s.id', condition)
    expect(all.length).toBeGreaterThan(3)
    await expectWalks(reader(query, { related, maxRowsRead: 200 }), all, { sort: sortOf('size'), filter })
  })

  test('a walk under a budget, and the positions', async () => {
    const query = { with: { author: true } }
    const read = reader(query, { maxRowsRead: 200 })
    const { items, way } = await read(
      pageOf({ limit: 3, filter: [{ field: 'author.name', op: 'eq', value: 'Al' }] }),
    )
    expect([way, items.map(({ id, author }) => [id, author.name])]).toEqual([
      'walk',
      [2, 6, 10].map((id) => [id, 'Al']),
    ])
    const all = await expected({ ...query, where }, 'p.name, s.id')
    await expectPositions(reader({ ...query, where }), all, { sort: sortOf('author.name') }, [1, 12])
  })

  test('a page of 1,000, and a deep offset', async () => {
    const query = { with: { author: true, notes: { orderBy: byId } } }
    const all = await db.query.stories.findMany({ ...query, orderBy: byId })
    expect(await reader(query)(pageOf({ limit: 1000 }))).toMatchObject({
      items: all.slice(0, 1000),
      total: COUNT,
    })
    expect(await reader(query)(pageOf({ offset: 1050 }))).toMatchObject({
      items: all.slice(1050, 1057),
      total: COUNT,
    })
  })

  test("a condition with 90 values, which is near D1's limit", async () => {
    const ids = Array.from({ length: 90 }, (_, at) => 3 * at + 1)
    const query = {
      where: isOld ? ({ id }) => orm.inArray(id, ids) : { id: { in: ids } },
      with: { author: true },
    }
    const all = await db.query.stories.findMany({ ...query, orderBy: byId })
    await expectWalks(reader(query), all.slice(1), { filter: [{ field: 'id', op: 'gt', value: 1 }] }, 40)
  })

  test("a key that is unique only in the user's query gives no other tenant's rows", async () => {
    await expectWalks(reader({ where }, { key: 'number' }), await expected({ where }, 'number'))
    await expect(reader({}, { key: 'number' })(pageOf())).rejects.toThrow(/key must be unique/)
  })

  test.skipIf(isOld)('a condition on a relation, or by one, is kept', async () => {
    const query = {
      where: { shop: 1, author: { name: { ne: 'Cy' } } },
      with: { named: true, author: { where: { name: 'Al' } } },
    }
    const all = await db.query.stories.findMany({ ...query, orderBy: byId })
    await expect(reader({ where: undefined })(pageOf())).rejects.toThrow(/Unexpected 'undefined'/)
    for (const relation of ['named', 'author']) {
      const filter = [{ field: `${relation}.id`, op: 'gt', value: 0 }]
      await expectWalks(
        reader(query),
        all.filter((story) => story[relation]),
        { filter },
      )
    }
  })

  test("an extra with a column's name takes its place in sorts and filters too", async () => {
    const masked = (story) => orm.sql`substr(${story.title}, 1, 2)`
    const extras = isOld ? (story) => ({ title: masked(story).as('title') }) : { title: masked }
    const query = { where, columns: { id: true }, extras }
    const all = await db.query.stories.findMany({ ...query, orderBy: byId })
    const titled = all.filter(({ title }) => title === 'St')
    const equal = (value) => ({ filter: [{ field: 'title', op: 'eq', value }] })
    await expectWalks(reader(query), titled, { ...equal('St'), sort: sortOf('title') })
    expect((await reader(query)(pageOf(equal('Story 1')))).items).toEqual([])
    await expect(reader(query, { key: 'title' })(pageOf())).rejects.toThrow(/and no extra/)
  })

  const extrasOf = (value) => (isOld ? (row) => ({ n: value(row).as('n') }) : { n: value })

  test("an extra's subquery sees the row's own column, though its table has one of that name", async () => {
    const others = ({ id }) =>
      sql`${sql`(select count(*) from fm_notes where story_id = ${id})`}`.mapWith(Number)
    const members = ({ id }) =>
      sql`(select count(*) from fm_stories where author_id = ${id} and shop = 1 and id < 7)`
    const query = { where, extras: extrasOf(others), with: { author: true } }
    const all = await expected(query, '(SELECT count(*) FROM fm_notes WHERE story_id = s.id), s.id')
    expect(new Set(all.map(({ n }) => n)).size).toBe(3)
    await expectWalks(reader(query), all, { sort: sortOf('n') })
    const nested = reader({ where, with: { author: { extras: extrasOf(members) } } })
    const { items } = await nested(pageOf({ limit: 30, filter: [{ field: 'author.n', op: 'eq', value: 1 }] }))
    expect(items.map(({ id }) => id)).toEqual([3, 7, 11, 15, 19, 23])
  })

  test.each([{}, { with: { cover: true } }])(
    'a filter sees the value of an extra that the items have, with %j',
    async (more) => {
      // Drizzle 0.45 may take this id for the note's.
      const notes = ({ id }) => sql`(select count(*) from fm_notes where story_id = ${id})`.mapWith(Number)
      const query = { where, extras: extrasOf(notes), ...more }
      const all = await db.query.stories.findMany({ ...query, orderBy: byId })
      const filter = [{ field: 'n', op: 'eq', value: all[0].n }]
      await expectWalks(
        reader(query),
        all.filter(({ n }) => n === all[0].n),
        { filter },
      )
    },
  )

  test('a window function in the extras is a TypeError, but not one in a subquery', async () => {
    const read = (value) => reader({ where, extras: extrasOf(value) })(pageOf())
    await expect(read(({ at }) => sql`1 + (rank() over (order by ${at}))`)).rejects.toThrow(
      /window functions/,
    )
    expect((await read(() => sql`(select count(*) over () from fm_teams limit 1)`)).total).toBe(24)
  })

  test('the search option can name any column', async () => {
    const read = reader({ where }, { search: (text, bind) => `number = ${bind(Number(text))}` })
    const { items } = await loadPage('?q=7', read, fields({}, { search: ['title'] }))
    expect(items.map(({ id }) => id)).toEqual([7])
  })

  test('checkEndpoint finds nothing', async () => {
    const options = fields({ at: tables.stories.at, 'author.name': 'string' })
    const ids = isOld ? (story) => orm.lt(story.id, 9) : { id: { lt: 9 } }
    const { problems } = await checkEndpoint('/', reader({ where: ids, with: { author: true } }), options)
    // On PostgreSQL the times differ only in what JavaScript drops.
    expect(problems).toEqual(isSqlite ? [] : [expect.stringMatching(/too little data.*"at"/)])
  })

  test.skipIf(isSqlite)("a transaction's query sees the transaction's rows", () =>
    db.transaction(async (tx) => {
      await tx.update(tables.teams).set({ name: 'Green' }).where(eq(tables.teams.id, 1))
      const { items, total } = await fromFindMany(tx, pageOf({ limit: 1 }), { table: 'teams', key: 'id' })
      expect([items, total]).toEqual([[{ id: 1, name: 'Green' }], 2])
    }),
  )

  test.each([
    [{ table: 'story' }, /table must be one of db.query \(.*stories/],
    [{ key: 'author.id' }, /key must be a column of stories/],
    [{ query: { wher: where } }, /each argument of query.*"wher"/],
    [{ query: { with: { notes: { filter: 1 } } } }, /each argument of notes.*"filter"/],
    [{ query: { limit: 5 } }, /limit and offset of query must be left out/],
    [{ query: { orderBy: byId } }, /given in the orderBy option/],
    [{ query: Promise.resolve([]) }, /arguments of findMany/],
    [{ orderBy: sortOf('titel') }, /a column of the table.*"titel"/],
    [{ orderBy: sortOf('notes.text') }, /leads straight to one row.*"notes"/],
  ])('a slip is a TypeError that names it: %j', (options, message) =>
    expect(reader({}, options)(pageOf())).rejects.toThrow(message),
  )
}
