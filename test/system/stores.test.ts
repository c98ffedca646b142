// Prisma on a real PostgreSQL server, and the docs' recipe for MySQL on a real MariaDB.
import { userInfo } from 'node:os'
import { PrismaPg } from '@prisma/adapter-pg'
import { createConnection } from 'mysql2/promise'
import { afterAll, describe, expect, test } from 'vitest'
import { fromPrisma } from 'with-pagination/prisma'
import { pageOf } from '../sources/counted/stores.ts'
import { generatePrisma, tablesOf } from '../sources/prisma/generate.ts'
import { prismaSuite } from '../sources/prisma/suite.ts'
import { expectWalks, sortOf } from '../sources/store/walks.ts'
import { importExample } from '../support/docs.ts'
import { startPostgres } from '../support/postgres.ts'
import { freePort, run, scratch, start } from '../support/process.ts'

describe('Prisma on PostgreSQL', async () => {
  const server = await startPostgres()
  const { PrismaClient } = await import(await generatePrisma('postgresql'))
  const prisma = new PrismaClient({ adapter: new PrismaPg(server.address) })
  afterAll(() => prisma.$disconnect().finally(server.close))

  // As a migration leaves it, the value that came later is last, and not where the schema has it.
  prismaSuite(
    prisma,
    [`CREATE TYPE "Level" AS ENUM ('low', 'high', 'mid')`, ...tablesOf('"Level"', 'timestamp(6)')],
    false,
  )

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

test("the docs' recipe for MySQL, on MariaDB", async () => {
  using folder = scratch()
  const port = await freePort()
  const options = ['--no-defaults', `--datadir=${folder.path}`, `--user=${userInfo().username}`]
  await run('mariadb-install-db', [...options, '--auth-root-authentication-method=normal'])
  const listen = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder.path}/socket`]
  const env = { PATH: `${process.env.PATH}:/usr/sbin` }
  await using _server = await start('mariadbd', [...options, ...listen], env, /(ready for connections)/)
  const db = await createConnection({
    host: '127.0.0.1',
    port,
    user: 'root',
    database: 'test',
    supportBigNumbers: true,
    dateStrings: true,
  })
  await db.query(
    'CREATE TABLE posts (id bigint PRIMARY KEY, title varchar(9), price decimal(30, 20), at datetime(6))',
  )
  await db.query(`INSERT INTO posts SELECT 9007199254740980 + seq, elt(seq % 5, 'a', 'A', 'b', 'é'), 1 + seq % 3 * 0.00000000000000000001,
    timestamp '2026-01-01 00:00:00' + interval nullif(seq % 7, 0) microsecond FROM seq_1_to_40`)
  const { postsInMysql } = await importExample('docs/stores.md', 'function postsInMysql')
  const filter = [{ field: 'title', op: 'ne', value: 'b', orNull: true }]
  for (const [sort, order] of [
    ['title', 'title, id'],
    ['-at', 'at DESC, id DESC'],
    ['price,at last', 'price, at IS NULL, at, id'],
  ]) {
    const [expected] = await db.query(`SELECT * FROM posts WHERE NOT title <=> 'b' ORDER BY ${order}`)
    await expectWalks((page) => postsInMysql(db, page), expected, { sort: sortOf(sort), filter })
  }
  await expect(
    postsInMysql(db, pageOf({ filter: [{ field: 'title', op: 'contains', value: 'a' }] })),
  ).rejects.toMatchObject({ status: 400 })
  await db.end()
})
