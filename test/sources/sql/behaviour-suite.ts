// What fromSql must do on every engine. The oracle is the database's own ORDER BY.
import { describe, expect, test } from 'vitest'
import { get, linksOf, upTo, walk } from '../../support/http.ts'
import { random } from '../../support/random.ts'

export const texts = [
  "''",
  "'a'",
  "'A'",
  "'a '",
  "'b'",
  "'é'",
  "'e\u0301'",
  "'😀'",
  "'\uffff'",
  "'\ufeffa'",
  "'10'",
  "'9'",
  "'''; --'",
  "'a:b'",
  `'${'long'.repeat(400)}'`,
]
export const integers = [
  '0',
  '-1',
  '9007199254740992',
  '9007199254740993',
  '9223372036854775807',
  '-9223372036854775807',
]
export const reals = [
  '0.1',
  '0.30000000000000004',
  '0.3',
  '-0.0',
  '1e300',
  '5e-324',
  '2.0',
  '1.0000000000000002',
]
export const blobs = ["x''", "x'00'", "x'0001'", "x'ff'", "x'61'"]
export const quoted = (values) => values.map((value) => `'${value}'`)

/** `columns` has each type, with the values that trip cursors up. */
export function behaviourSuite({ exec, app, engine = 'sqlite' }, columns, seeds) {
  const placeholder = engine === 'postgres' ? '$1' : '?'
  async function create(definition, rows) {
    await exec('DROP TABLE IF EXISTS t')
    await exec(`CREATE TABLE t (${definition})`)
    if (rows.length > 0) await exec(`INSERT INTO t VALUES (${rows.join('), (')})`)
  }

  /** A random table and order. `n` numbers the rows; the key is beyond 2^53, where drivers round. */
  async function randomCase(dice) {
    const types = dice.list(dice.pick([1, 1, 2, 3, 6]), () => dice.pick(Object.keys(columns)))
    const pools = types.map((type) => ['NULL', ...dice.list(1 + dice.int(6), () => dice.pick(columns[type]))])
    const row = (n) => [n, 2n ** 60n + BigInt((n * 37) % 1009), ...pools.map(dice.pick)].join()
    const size = dice.pick([0, 1, 9, 20, 20, 20])
    await create(
      `n integer, id bigint PRIMARY KEY, ${types.map((type, i) => `c${i} ${type}`)}`,
      upTo(size).map(row),
    )
    const orderBy = types.map((_, i) => ({
      field: `c${i}`,
      direction: dice.pick(['asc', 'desc']),
      nulls: dice.pick([undefined, 'first', 'last']),
    }))
    const keyDirection = orderBy.every((term) => term.direction === 'desc') ? 'desc' : 'asc'
    const order = `ORDER BY ${orderBy.map((term) => `${term.field} ${term.direction} ${term.nulls ? `NULLS ${term.nulls}` : ''}`)}, id ${keyDirection}`
    const expected = async () => (await exec(`SELECT n FROM t ${order}`)).map(({ n }) => n)
    const paged = app({ sql: `SELECT * FROM t WHERE n >= ${placeholder}`, params: [0], key: 'id', orderBy })
    return { paged, expected, row, size, limit: 1 + dice.int(5) }
  }
  const numbersOf = (pages) => pages.flat().map(({ n }) => n)

  test.each(upTo(seeds))("the walk equals the database's own ORDER BY, both ways: seed %i", async (seed) => {
    const { paged, expected, limit } = await randomCase(random(seed))
    expect(numbersOf(await walk(paged, `/?limit=${limit}`))).toEqual(await expected())
    expect(numbersOf(await walk(paged, `/?page=1&limit=${limit}`))).toEqual(await expected())
    const tail = await get(paged, '/', { range: `items=-${limit}` })
    const earlier = await walk(paged, linksOf(tail).prev, 'prev')
    expect(numbersOf([...earlier.reverse(), await tail.json()])).toEqual(await expected())
  })

  test.each(upTo(Math.ceil(seeds / 3)))(
    'with writes between pages, a row that stays is seen once: seed %i',
    async (seed) => {
      const dice = random(1000 + seed)
      const { paged, expected, row, size, limit } = await randomCase(dice)
      const backwards = dice.chance(50)
      const seen = []
      let response = await get(paged, '/', { range: backwards ? `items=-${limit}` : `items=0-${limit - 1}` })
      for (let fresh = size; ; fresh++) {
        expect(response.ok).toBe(true)
        const rows = await response.json()
        seen.push(...numbersOf(backwards ? rows.toReversed() : rows))
        const link = linksOf(response)[backwards ? 'prev' : 'next']
        if (!link) break
        // Often the very row that the cursor points at, unless the cursor has to look that row up.
        const victim = dice.chance(50) ? seen.at(-1) : dice.int(fresh)
        const pinned = victim === seen.at(-1) && JSON.stringify(rows).includes('longlong')
        if (!pinned) await exec(`DELETE FROM t WHERE n = ${victim}`)
        if (fresh < size + 15) await exec(`INSERT INTO t VALUES (${row(fresh)})`)
        response = await get(paged, link)
      }
      const stayed = (await expected()).filter((n) => n < size)
      expect(seen.filter((n) => stayed.includes(n))).toEqual(backwards ? stayed.toReversed() : stayed)
      expect(new Set(seen).size).toBe(seen.length)
    },
  )

  describe('nine rows with one date', () => {
    const source = { sql: 'SELECT * FROM t; ', key: 'id' }
    const options = { sortable: ['id', 'day', 'dya'] }
    const nine = () =>
      create(
        'id integer PRIMARY KEY, day text',
        upTo(9).map((id) => `${id}, '2026-01-01'`),
      )
    const failure = async (paged, url = '/') => {
      const response = await get(paged, url)
      return `${response.status} ${await response.text()}`
    }

    test('come once each, with no helper column, by short cursors', async () => {
      await nine()
      const paged = app(source, options)
      expect((await walk(paged, '/?sort=day&limit=4')).flat()).toEqual(
        upTo(9).map((id) => ({ id, day: '2026-01-01' })),
      )
      expect(linksOf(await get(paged, '/?sort=day&limit=4')).next).toMatch(/cursor=1[\w-]{10,32}&/)
    })

    test('a garbled cursor, or one from another order, is a 400', async () => {
      await nine()
      const paged = app(source, options)
      const cursor = new URL(linksOf(await get(paged, '/?sort=day&limit=4')).next).searchParams.get('cursor')
      const changed = upTo(cursor.length).map(
        (at) => cursor.slice(0, at) + (cursor[at] === 'A' ? 'B' : 'A') + cursor.slice(at + 1),
      )
      const cut = upTo(cursor.length - 1, 1).map((length) => cursor.slice(0, length))
      for (const query of [
        ...[...changed, ...cut, '%00', "1'--"].map((bad) => `sort=day&cursor=${bad}`),
        `sort=-day&cursor=${cursor}`,
        `cursor=${cursor}`,
      ]) {
        expect(await failure(paged, `/?${query}`)).toMatch(/^400 .*invalid_cursor/)
      }
    })

    test('a column that is misspelt or not selected is an error that names it', async () => {
      await nine()
      expect(await failure(app(source, options), '/?sort=dya')).toMatch(/^500 .*column.*dya/)
      expect(await failure(app({ ...source, sql: 'SELECT id FROM t' }, options), '/?sort=day')).toMatch(
        /^500 .*column.*day/,
      )
      expect(await failure(app({ ...source, key: 'i"d' }))).toMatch(/^500 .*column.*i"d/)
    })

    test.each(['SELECT * FROM t; -- all', "SELECT * FROM t WHERE day <> ';' /* ; */ ;; /* all */"])(
      '%s',
      async (sql) => {
        await nine()
        expect((await walk(app({ sql, key: 'id' }), '/?limit=4')).flat()).toHaveLength(9)
      },
    )

    test.each([
      ['SELECT * FROM t ORDER BY day DESC', 500],
      ['SELECT * FROM t order\n by id desc; -- newest', 500],
      ['SELECT * FROM t ORDER BY 2', 500],
      ['SELECT * FROM t ORDER BY -id', 500],
      ['SELECT * FROM t ORDER BY 0 - t.id', 500],
      ['SELECT * FROM t UNION SELECT * FROM t ORDER BY day', 500],
      ['SELECT * FROM t ORDER BY id', 200],
      ['SELECT * FROM t ORDER BY 1, 2', 200],
      ['SELECT * FROM t ORDER BY t."id" ASC, day DESC', 200],
      ['SELECT t.day AS id FROM t WHERE t.id = 1 ORDER BY t.day', 200],
      ['SELECT * FROM t ORDER BY id DESC LIMIT 5', 200],
      ['SELECT id, rank() OVER (ORDER BY id DESC) AS place FROM t', 200],
      ["SELECT * FROM t WHERE day <> 'order by day' -- order by day", 200],
    ])('%j is a %i', async (sql, status) => {
      await nine()
      expect(await failure(app({ sql, key: 'id' }))).toMatch(
        status === 200 ? /^200/ : /^500 TypeError.*orderBy/,
      )
    })

    test('a key that a join repeats is an error where a cursor would lose rows, and only there', async () => {
      await nine()
      const joined = app({
        sql: 'SELECT a.id, b.id AS child FROM t a JOIN t b ON b.id < 3 WHERE a.id < 5',
        key: 'id',
      })
      for (const limit of [1, 2, 4])
        await expect(walk(joined, `/?limit=${limit}`)).rejects.toThrow(
          /TypeError.*key must be unique, but it repeats/,
        )
      await expect(walk(joined, '/?offset=10&limit=5', 'prev')).rejects.toThrow(/repeats/)
      for (const query of ['limit=3', 'limit=6', 'page=1&limit=2'])
        expect((await walk(joined, `/?${query}`)).flat()).toHaveLength(15)
    })

    test.each([
      ['next', 'prev', 'id > 5', [3, 4, 5]],
      ['prev', 'next', 'id < 3', [3, 4, 5]],
    ])('when all rows by %s have gone, %s leads back', async (rel, back, gone, expected) => {
      await nine()
      const paged = app(source, options)
      const link = linksOf(await get(paged, '/?sort=day&offset=3&limit=3'))[rel]
      await exec(`DELETE FROM t WHERE ${gone}`)
      const empty = await get(paged, link)
      expect([await empty.json(), linksOf(empty)[rel]]).toEqual([[], undefined])
      expect((await (await get(paged, linksOf(empty)[back])).json()).map(({ id }) => id)).toEqual(expected)
    })

    test('a cursor page has a total on request', async () => {
      await nine()
      const paged = app(source)
      const first = await (await get(paged, '/?$count=true', { prefer: 'odata.maxpagesize=4' })).json()
      expect(first['@odata.nextLink']).toContain('$skiptoken')
      expect(await (await get(paged, first['@odata.nextLink'])).json()).toMatchObject({
        '@odata.count': 9,
        value: { length: 5 },
      })
    })

    test('two columns of one name are an error', async () => {
      await nine()
      const sql = 'SELECT a.id, b.id FROM t a JOIN t b ON b.id = a.id + 1'
      expect(await failure(app({ sql, key: 'id' }))).toMatch(
        /^500 .*(named differently.*"id"|"id" is ambiguous|Duplicate column name 'id')/,
      )
    })

    test('a query may have its own WITH, a comment, a grouping and a key of several columns', async () => {
      await nine()
      const sql =
        'WITH x AS (SELECT id % 2 AS a, id % 3 AS "b c" FROM t) SELECT a, "b c" FROM x GROUP BY 1, 2 -- six'
      const rows = (await walk(app({ sql, key: ['a', 'b c'] }), '/?limit=4')).flat()
      expect(rows.map((row) => Object.values(row).join(''))).toEqual(['00', '01', '02', '10', '11', '12'])
    })
  })

  test('a value too long for a cursor is looked up, and a change to it is an error, not a gap', async () => {
    await create(
      'id integer PRIMARY KEY, body text',
      upTo(3).map((id) => `${id}, '${engine === 'mysql' ? 9 - id : ''}${'x'.repeat(9000)}${9 - id}'`),
    )
    const paged = app({ sql: 'SELECT * FROM t', key: 'id', orderBy: [{ field: 'body', direction: 'asc' }] })
    expect((await walk(paged, '/?limit=1')).flat().map(({ id }) => id)).toEqual([2, 1, 0])
    const { next } = linksOf(await get(paged, '/?limit=1'))
    expect(next.length).toBeLessThan(80)
    await exec("UPDATE t SET body = 'z' WHERE id = 2")
    expect(await (await get(paged, next)).json()).toMatchObject({ status: 410, code: 'cursor_expired' })
  })

  test.each([{}, { count: 2500, exactCount: true }])(
    'deep offsets give the same rows from either end: %o',
    async (more) => {
      await create('id integer PRIMARY KEY', upTo(2500))
      const counted = more.count && engine !== 'sqlite' ? { ...more, count: () => more.count } : more
      const paged = app({ sql: 'SELECT * FROM t', key: 'id', ...counted })
      for (const offset of [999, 1000, 1249, 1250, 1251, 2489, 2490, 2491, 2499, 2500, 9000]) {
        const response = await get(paged, `/?offset=${offset}&limit=10`)
        expect((await response.json()).map(({ id }) => id)).toEqual(upTo(2500).slice(offset, offset + 10))
        expect([response.headers.get('x-total-count'), 'next' in linksOf(response)]).toEqual([
          '2500',
          offset < 2490,
        ])
      }
    },
  )
}
