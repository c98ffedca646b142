import { PrismaD1 } from '@prisma/adapter-d1'
import { PrismaLibSql } from '@prisma/adapter-libsql'
import { afterAll, describe, expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromPrisma } from 'with-pagination/prisma'
import { countedTable } from 'with-pagination/sql'
import { get, span, walk } from '../../support/http.ts'
import { scratch } from '../../support/process.ts'
import { workerd } from '../../support/workerd.ts'
import { generatePrisma, transactionOptions } from './generate.ts'
import { oddSchemaSuite } from './odd-schema-suite.ts'
import { ownQuerySuite } from './own-query-suite.ts'
import { load, POSTS } from './rows.ts'
import { prismaSuite } from './suite.ts'

const { PrismaClient } = await import(await generatePrisma('sqlite'))
const log = [{ emit: 'event', level: 'query' }]

const postsIn = (prisma) =>
  withPagination((_, page) => fromPrisma(prisma.post, page, { query: { select: { id: true } }, key: 'id' }), {
    sortable: ['at'],
    filters: filters({ id: 'number', at: 'date', views: 'bigint' }, { search: ['title'] }),
  })

const idsOf = async (app, path) => (await walk(app, path)).flat().map(({ id }) => id)

/** Post n is written at n hours past the start of 2026. */
function foreignDatesSuite(prisma) {
  const HOURS = "'2026-01-01', id || ' hours'"
  const CASES = [
    ['at_gte=2026-01-01T12:00:00Z&at_lt=2026-01-02T03:00:00Z', span(12, 26)],
    ['at=2026-01-01T05:00:00Z', [5]],
    ['at_lte=2026-01-01T05:00:00Z', span(0, 5)],
    ['sort=at&limit=5', span(0, 35)],
    ['sort=-at&limit=5', span(0, 35).reverse()],
  ]
  const write = (date) => prisma.$executeRawUnsafe(`UPDATE "Post" SET at = ${date}`)

  test("dates in Prisma's own spelling are served", async () => {
    await write(`strftime('%FT%H:%M:%f+00:00', ${HOURS})`)
    for (const [params, ids] of CASES)
      expect(await idsOf(postsIn(prisma), `/?${params}`), params).toEqual(ids)
  })

  test.each([
    ['CURRENT_TIMESTAMP', `datetime(${HOURS})`],
    ['toISOString', `strftime('%FT%H:%M:%fZ', ${HOURS})`],
    ['whole seconds', `strftime('%FT%H:%M:%SZ', ${HOURS})`],
    ['another zone', `strftime('%FT%H:%M:%f+02:00', ${HOURS}, '2 hours')`],
    ['milliseconds', `unixepoch(${HOURS}) * 1000`],
  ])('dates as from %s give the right rows, or an error that names the field', async (_, date) => {
    await write(date)
    for (const [params, ids] of CASES) {
      const outcome = await idsOf(postsIn(prisma), `/?${params}`).then(String, ({ message }) => message)
      expect(outcome, params).toMatch(new RegExp(`^${ids}$|field at must be`))
    }
  })
}

describe('on libSQL', async () => {
  const folder = scratch()
  const connect = (options) =>
    new PrismaClient({
      adapter: new PrismaLibSql({ url: `file:${folder.path}/db`, intMode: 'bigint' }),
      transactionOptions,
      ...options,
    })
  const prisma = connect({ log })
  afterAll(() => prisma.$disconnect().finally(folder.remove))
  await load(prisma, true)

  prismaSuite(prisma, true)
  oddSchemaSuite(prisma, connect)
  ownQuerySuite(prisma, 40)
  foreignDatesSuite(prisma)
})

describe('on D1', async () => {
  const server = await workerd(undefined, { d1Databases: ['DB'] })
  afterAll(server.close)
  const prisma = new PrismaClient({ adapter: new PrismaD1(server.d1()), log, transactionOptions })
  // D1 rounds larger integers.
  await load(
    prisma,
    true,
    POSTS.map((post) => ({ ...post, views: 1 })),
  )

  ownQuerySuite(prisma, 20, false)
  foreignDatesSuite(prisma)

  test.each([
    ['a number beyond 2^53', 'views=9007199254740993', /beyond 2\^53/],
    ['97 ids', `id=${span(0, 96)}`, /too many values/],
    ['a search of 49 bytes', `q=${'a'.repeat(49)}`, /too long/],
    ['a search of 17 Chinese characters', `q=${'字'.repeat(17)}`, /too long/],
  ])('a filter with %s is a 400 that says why', async (_, params, detail) => {
    const response = await get(postsIn(prisma), `/?${params}`)
    expect([response.status, (await response.json()).detail]).toEqual([400, expect.stringMatching(detail)])
  })

  test.each([95, 150])("the user's own list of %i ids gives every row, or an error", async (count) => {
    const query = {
      where: { id: { in: span(0, count - 1).map((n) => (n * 7) % count) } },
      select: { id: true },
    }
    const app = withPagination((_, page) => fromPrisma(prisma.post, page, { query, key: 'id' }), {
      sortable: ['id'],
    })
    for (const [path, ids] of [
      ['/?limit=10', span(0, 35)],
      ['/?sort=-id&offset=6&limit=10', span(0, 29).reverse()],
    ]) {
      const outcome = await idsOf(app, path).then(String, ({ message }) => message)
      expect(outcome).toMatch(new RegExp(`^${ids}$|too many SQL variables|parameter limit`))
    }
  })

  test("a counted table spoils the count of Prisma's deleteMany, as the docs warn", async () => {
    const counted = countedTable({ table: 'Author', key: 'id' })
    const remove = async (id) => (await prisma.author.deleteMany({ where: { id } })).count
    await counted.install(server.d1())
    expect(await remove(1)).toBeGreaterThan(1)
    await counted.remove(server.d1())
    expect(await remove(2)).toBe(1)
  })

  test('a list of ids near the limit gives every row, or a 400, on each page of a walk', async () => {
    for (const count of span(88, 100)) {
      const path = `/?id=${span(0, count - 1)}&limit=20`
      const outcome = await idsOf(postsIn(prisma), path).then(String, ({ message }) => message)
      expect(outcome).toMatch(new RegExp(`^${span(0, 35)}$|gave 400.*too many values`))
    }
  })
})
