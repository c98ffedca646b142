import { PrismaPg } from '@prisma/adapter-pg'
import { afterAll, describe, expect, test } from 'vitest'
import { fromPrisma } from 'with-pagination/prisma'
import { generatePrisma, transactionOptions } from '../sources/prisma/generate.ts'
import { devicesIn, oddSchemaSuite } from '../sources/prisma/odd-schema-suite.ts'
import { ownQuerySuite } from '../sources/prisma/own-query-suite.ts'
import { load } from '../sources/prisma/rows.ts'
import { prismaSuite } from '../sources/prisma/suite.ts'
import { expectWalks, sortOf } from '../sources/store/walks.ts'
import { get, walk } from '../support/http.ts'
import { startPostgres } from '../support/postgres.ts'

describe('Prisma on PostgreSQL', async () => {
  const server = await startPostgres()
  const { PrismaClient } = await import(await generatePrisma('postgresql'))
  const connect = (options) =>
    new PrismaClient({ adapter: new PrismaPg(server.address), transactionOptions, ...options })
  const prisma = connect({ log: [{ emit: 'event', level: 'query' }] })
  afterAll(() => prisma.$disconnect().finally(server.close))
  await load(prisma, false)

  prismaSuite(prisma, false)
  oddSchemaSuite(prisma, connect)
  ownQuerySuite(prisma, 60)

  test('a filter on a @db.Date finds that day, and a time of day is not dropped', async () => {
    const app = devicesIn(prisma)
    for (const [params, serials] of [
      ['day=2026-01-02', [1, 4, 7]],
      ['day_lte=2026-01-01', [0, 3, 6]],
      ['day_gt=2026-01-02', [2, 5, 8]],
      ['day_gte=2026-01-02T12:00:00Z', [2, 5, 8]],
      ['day_lt=2026-01-01T12:00:00Z', [0, 3, 6]],
      ['day=2026-01-02T12:00:00Z', []],
    ])
      expect(
        (await walk(app, `/?${params}`)).flat().map(({ serial }) => serial),
        params,
      ).toEqual(serials)
  })

  test.each([
    'token=x',
    'token_like=0',
    'address=10.0.0.256',
    'address_like=10',
    'load=1e-50',
    'serial=3000000000',
  ])('?%s is a 400 that leaves the transaction usable', (params) =>
    prisma.$transaction(async (tx) => {
      expect(await (await get(devicesIn(tx), `/?${params}`)).json()).toMatchObject({ code: 'invalid_filter' })
      expect(await tx.device.count()).toBe(9)
    }),
  )

  test('under row-level security that hides an author, a sort by authors gives every post', () =>
    prisma.$transaction(async (tx) => {
      for (const sql of [
        'CREATE ROLE reader',
        'GRANT SELECT ON "Post", "Author" TO reader',
        'ALTER TABLE "Author" ENABLE ROW LEVEL SECURITY',
        'CREATE POLICY some_authors ON "Author" USING (id <> 0)',
        'SET LOCAL ROLE reader',
      ])
        await tx.$executeRawUnsafe(sql)
      const rows = await tx.post.findMany({ orderBy: [{ author: { name: 'asc' } }, { id: 'asc' }] })
      await expectWalks((page) => fromPrisma(tx.post, page, { key: 'id' }), rows, {
        sort: sortOf('author.name'),
      })
    }))

  test('where only findMany runs under row-level security, the total is that of its rows', async () => {
    for (const sql of [
      'CREATE ROLE publisher',
      'GRANT SELECT ON "Post" TO publisher',
      'ALTER TABLE "Post" ENABLE ROW LEVEL SECURITY',
      'CREATE POLICY some_posts ON "Post" USING (published)',
    ])
      await prisma.$executeRawUnsafe(sql)
    const findMany = async ({ args, query }) =>
      (await prisma.$transaction([prisma.$executeRawUnsafe('SET LOCAL ROLE publisher'), query(args)]))[1]
    const { post } = prisma.$extends({ query: { post: { findMany } } })
    const rows = await prisma.post.findMany({ where: { published: true }, orderBy: { id: 'asc' } })
    await expectWalks((page) => fromPrisma(post, page, { key: 'id' }), rows, {}, 9)
  })

  test('microseconds give the right rows, or a TypeError', async () => {
    async function walks(step) {
      await prisma.$executeRawUnsafe(
        `UPDATE "Post" SET at = timestamp '2026-01-01' + id * 7 % 36 * interval '${step} us'`,
      )
      const expected = await prisma.post.findMany({ orderBy: { at: 'desc' } })
      return expectWalks((page) => fromPrisma(prisma.post, page, { key: 'id' }), expected, {
        sort: sortOf('-at'),
      })
    }
    await walks(1234)
    await expect(walks(7)).rejects.toThrow('the sort field at must be')
  })
})
