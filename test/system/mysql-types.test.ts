// Each of MySQL's types, with other people's settings, on MariaDB or on the server that MYSQL_URL names.
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { loadPage, withPagination } from 'with-pagination'
import { fields } from 'with-pagination/filters'
import { fromSql } from 'with-pagination/sql'
import { checkEndpoint } from 'with-pagination/testing'
import { resolveOrder } from '../../src/sources/keyset/order.ts'
import { writePosition } from '../../src/sources/keyset/position.ts'
import { pageOf, sortOf } from '../sources/orm/walks.ts'
import { expectPositions } from '../sources/positions/suite.ts'
import { examplePath } from '../support/docs.ts'
import { get, walk } from '../support/http.ts'
import { startMysql } from '../support/mysql.ts'
import { workerd } from '../support/workerd.ts'

const server = await startMysql()
const plain = await server.connect({ set: "sql_mode = 'ALLOW_INVALID_DATES', time_zone = '+00:00'" })

// A zone whose clocks go back an hour at 01:00 UTC on 25 October 2026. A new server has no zones.
const ZONE = server.address.database
const BACK = Date.UTC(2026, 9, 25, 1) / 1000
const { insertId: zone } = await plain("INSERT INTO mysql.time_zone (Use_leap_seconds) VALUES ('N')")
await plain('INSERT INTO mysql.time_zone_name VALUES (?, ?)', [ZONE, zone])
await plain("INSERT INTO mysql.time_zone_transition_type VALUES (?, 0, 3600, 0, 'W'), (?, 1, 7200, 1, 'S')", [
  zone,
  zone,
])
await plain('INSERT INTO mysql.time_zone_transition VALUES (?, ?, 1), (?, ?, 0)', [
  zone,
  BACK - 9e6,
  zone,
  BACK,
])
afterAll(async () => {
  for (const table of ['_transition', '_transition_type', '_name', ''])
    await plain(`DELETE FROM mysql.time_zone${table} WHERE Time_zone_id = ?`, [zone])
  await server.close()
})

const ids = (rows) => rows.flat().map(({ id }) => id)
const reader = (run, sql, more?) => (page) => fromSql(run, page, { engine: 'mysql', sql, key: 'id', ...more })
const app = (run, sql, type = 'string') =>
  withPagination((_, page) => reader(run, sql)(page), fields({ v: type }, { logic: true }))

let tables = 0
/** Gives a query of a new table, which has each value and a NULL twice. The values are SQL. */
async function tableOf(type, values, isIndexed = true) {
  const name = `t${tables++}`
  await plain(
    `CREATE TABLE ${name} (id int AUTO_INCREMENT PRIMARY KEY, v ${type} NULL ${isIndexed ? ', KEY (v)' : ''})`,
  )
  const rows = [...values, 'NULL'].map((value) => `(${value})`)
  await plain(`INSERT INTO ${name} (v) VALUES ${rows}, ${rows.toReversed()}`)
  return `SELECT * FROM ${name}`
}

async function expectOrders(run, sql, oracle = plain) {
  for (const [order, clause] of [
    ['v', 'v, id'],
    ['v.desc', 'v DESC, id DESC'],
    ['v.nullslast', 'v <=> NULL, v, id'],
  ])
    expect(ids(await walk(app(run, sql), `/?order=${order}&limit=3`)), order).toEqual(
      ids(await oracle(`SELECT id FROM (${sql}) AS own ORDER BY ${clause}`)),
    )
}

const quoted = (text) => text.split('|').map((value) => `'${value}'`)
const MONTHS = '1|2|3|4|5|6|7|8|9|10|11|12'
const MOMENTS = quoted(
  '2026-01-01 00:00:00.000001|2026-01-01 00:00:00.000002|2026-07-01 23:30:00|1999-12-31 00:00:00.5',
)

/** The type, its values, and the type to declare if a served value must find its row. */
const TYPES = [
  ['bigint', ['9007199254740992', '9007199254740993', '-9223372036854775808']],
  ['int(5) unsigned zerofill', ['0', '7', '4294967295'], 'number'],
  ['decimal(30, 20)', ['1.00000000000000000001', '2.00000000000000000002', '-1'], 'number'],
  ['decimal(9, 4)', ['1', '1.0001', '0.9999'], 'number'],
  ['float', ['0.1', '9.99', '-1e15'], 'number'],
  ['double', ['0.1', '0.30000000000000004', '0.3', '1e-300'], 'number'],
  ['bit(9)', ['0', '49', '256']],
  [`enum(${quoted(MONTHS)})`, quoted(MONTHS), 'string'],
  ["enum('3', 'low', '1', 'high')", quoted('3|low|1|high'), 'string'],
  ["set('z', 'm', 'a')", quoted('z|a|z,a|m'), 'string'],
  ['date', quoted('2026-01-01|2026-07-01|1999-12-31'), 'date'],
  ['datetime(6)', MOMENTS, 'date'],
  ['timestamp(6)', MOMENTS, 'date'],
  ['date', quoted('0000-00-00|2026-00-00|2026-02-31|2026-03-01|2026-02-28')],
  ['datetime(3)', quoted('0000-00-00|2026-01-00 01:00:00.5|2026-01-01')],
  ['timestamp', ['0', ...quoted('1970-01-01 00:00:01|2038-01-19 03:14:07')]],
  ['time(3)', quoted('-100:00:00|9:00|10:00:00.001'), 'string'],
  ['binary(16)', ["x'0cc175b9c0f1b6a831c399e269772661'", "x'92eb5ffee6ae2fec3ad71c777531578f'", "x'00'"]],
  ['varchar(9) COLLATE utf8mb4_unicode_ci', quoted('a|A|á|a |ß|ss|b|😀'), 'string'],
  ['varchar(9) CHARACTER SET utf8mb3', quoted("a|A|?|é|it''s"), 'string'],
  ['varchar(9) CHARACTER SET cp1251', quoted('Я|я|а|z'), 'string'],
]
const queries = []
const monthsQuery = () => queries[TYPES.findIndex(([type]) => type.includes("'12'"))]
beforeAll(async () => {
  for (const [type, values] of TYPES) queries.push(await tableOf(type, values))
})

const SETTINGS = {
  'the defaults': {},
  'execute, in a zone with summer time': { method: 'execute', set: `time_zone = '${ZONE}'` },
  'dateStrings and big numbers': {
    dateStrings: true,
    supportBigNumbers: true,
    bigNumberStrings: true,
    set: `time_zone = '${ZONE}'`,
  },
  'a zone for the driver, and strict modes': {
    timezone: '+05:30',
    set: "time_zone = '-08:00', sql_mode = 'TRADITIONAL,ANSI,NO_BACKSLASH_ESCAPES,NO_UNSIGNED_SUBTRACTION'",
  },
}
const runs = await Promise.all(Object.values(SETTINGS).map(server.connect))

describe.each(Object.keys(SETTINGS).map((name, at) => [name, runs[at]]))('with %s', (_, run) => {
  beforeAll(() => {
    vi.stubEnv('TZ', 'America/St_Johns')
    return vi.unstubAllEnvs
  })

  test.each(TYPES.map(([type], at) => [type, at]))("%s is walked in the server's order (%i)", (_, at) =>
    expectOrders(run, queries[at]),
  )

  test.each(TYPES.flatMap(([type, , declared], at) => (declared ? [[type, declared, at]] : [])))(
    'a value of %s that was served finds its row',
    async (_, declared, at) => {
      const paged = app(run, queries[at], declared)
      const items = (await walk(paged, '/')).flat().filter(({ v }) => v !== null)
      for (const { id, v } of items) {
        const found = async (op) => ids(await walk(paged, `/?v[${op}]=${encodeURIComponent(v)}`))
        for (const op of ['eq', 'gte', 'lte']) expect(await found(op), `${op} ${v}`).toContain(id)
        for (const op of ['ne', 'gt', 'lt']) expect(await found(op), `${op} ${v}`).not.toContain(id)
        const inLogic = ids(
          await walk(paged, `/?or=(v.is.null,v.neq.${encodeURIComponent(JSON.stringify(`${v}`))})`),
        )
        expect(inLogic.length, `${v}`).toBe((await found('ne')).length + 2)
        expect((await found('eq')).length + (await found('ne')).length).toBe(items.length)
      }
    },
  )

  test('a day finds its rows, and the ends of time find all', async () => {
    for (const type of ['date', 'datetime', 'timestamp']) {
      const paged = app(run, await tableOf(type, quoted('2026-01-01|2026-01-02')), 'date')
      if (type === 'date') expect(ids(await walk(paged, '/?v=2026-01-02'))).toEqual([2, 5])
      const all = '/?v[gte]=0001-01-01&v[lte]=9999-12-31T23:59:59.999Z'
      expect(ids(await walk(paged, all))).toEqual([1, 2, 5, 6])
    }
  })

  test.each([
    'id / 3000000',
    'id % 4 / 3',
    '-(id % 5) / 7 * 100',
    'round(id * 1e-1, 1) / 70000',
    'avg(id % 3) over (order by id)',
    'sec_to_time(id % 9 / 7)',
    'from_unixtime(1000 + id % 9 / 7)',
    "timediff('2000-01-01 00:00:00.5' + interval id % 3 year, '2001-01-01 00:00:00.000001')",
  ])('a sort by %s', async (value) =>
    expectOrders(run, `SELECT id, ${value} AS v FROM (${monthsQuery()}) AS months`),
  )
})

test.each(TYPES.map(([type], at) => [type, at]))(
  '%s is walked by a pool whose sessions differ (%i)',
  (_, at) => {
    let turn = 0
    return expectOrders((...query) => runs[turn++ % runs.length](...query), queries[at])
  },
)

describe.each([0, 1, 3].map((at) => [Object.keys(SETTINGS)[at], runs[at]]))('with %s', (_, run) => {
  const found = async (sql, op, value) =>
    ids((await reader(run, sql)(pageOf({ limit: 99, filter: [{ field: 'v', op, value }] }))).items)

  test.each([
    ['int', '0', ['abc', '0abc', '', '0x0', new Date(0)]],
    ['varchar(9)', "'abc'", [0, false, new Date(0)]],
    ["enum('a', 'b')", "'a'", [1]],
    ['datetime', "'2026-01-01'", ['abc', '2026-02-30', 20260101]],
    ['time', "'00:00'", ['abc', '839:00:00', 0]],
  ])('a value that is not of the type %s is a 400, and never a 0', async (type, stored, values) => {
    const sql = await tableOf(type, [stored])
    for (const value of values)
      for (const [op, sent] of [
        ['eq', value],
        ['ne', value],
        ['lt', value],
        ['in', [value, value]],
      ])
        await expect(found(sql, op, sent), `${value}`).rejects.toMatchObject({ code: 'invalid_filter' })
  })

  test.each([
    ['bigint', ['9007199254740992', '9007199254740993'], 'in', [9007199254740993n, 1e300, 0.5], [2, 5]],
    ['bigint unsigned', ['0', '18446744073709551615'], 'gt', -1, [1, 2, 5, 6]],
    ['year', ['1999', '2001'], 'gt', 50, [1, 2, 5, 6]],
    ['year', ['1999', '2001'], 'in', [1, 2000.9, 1999], [1, 6]],
    ['bigint unsigned', ['0', '18446744073709551614'], 'eq', '18446744073709551614', [2, 5]],
    ['bit(9)', ['1', '49'], 'eq', true, [1, 6]],
    ['float', ['0', '1'], 'eq', 1e-60, []],
    ["enum('a', 'b', 'c')", quoted('a|b'), 'in', ['1', '2'], []],
    ['varchar(9) CHARACTER SET utf8mb3', quoted('?|a'), 'eq', '😀', []],
    ['varchar(9) CHARACTER SET latin1', quoted('a|z'), 'lt', 'é', [1, 6]],
    ['varchar(9) CHARACTER SET latin1', quoted('?|é'), 'in', ['Я', 'é'], [2, 5]],
    ['varchar(9) CHARACTER SET latin1', quoted('?|é'), 'ne', 'Я', [1, 2, 5, 6]],
    ['varchar(9) CHARACTER SET utf8mb3', quoted('?|É'), 'contains', 'é', [2, 5]],
    ['varchar(20)', ["x'5c27204f5220312d2d20'", "'a'"], 'eq', "\\' OR 1-- ", [1, 6]],
    [
      'binary(16)',
      ["x'00112233445566778899aabbccddeeff'", "''"],
      'eq',
      '00112233-4455-6677-8899-aabbccddeeff',
      [1, 6],
    ],
    ['date', ["'0000-00-00'", "'2026-01-01'"], 'isNull', true, [3, 4]],
  ])('in %s with %s, %s %s', async (type, values, op, value, expected) => {
    expect(await found(await tableOf(type, values), op, value)).toEqual(expected)
  })

  test('a range by a character that the column cannot hold is a 400', async () => {
    const sql = await tableOf('varchar(9) CHARACTER SET utf8mb3', ["'a'"])
    await expect(found(sql, 'lt', '😀')).rejects.toMatchObject({ code: 'invalid_filter' })
  })

  test.each(['double(10, 2)', 'float(7, 2)', 'double(9, 0)'])(
    'sums and means of %s are walked',
    async (type) => {
      const sql = await tableOf(type, ['0.1', '0.2', '0.3', '0', '0.1', '0.2', '0', '0.3', '0.7', '0.1', '1'])
      for (const total of ['sum(v)', 'avg(v)', 'sum(v) / 3'])
        await expectOrders(
          run,
          `SELECT (id + 1) DIV 2 AS id, ${total} AS v FROM (${sql}) AS parts GROUP BY 1`,
        )
    },
  )

  // MySQL itself sorts it among the NULLs.
  test.runIf(server.isMariadb)('a computed zero date is walked', async () => {
    const sql = await tableOf('timestamp(3)', ['0', "'2026-01-01'", "'2026-01-02'"])
    await expectOrders(
      run,
      `SELECT id, coalesce(CAST(NULL AS DATETIME(6)), v) AS v FROM (${sql}) AS times`,
      run,
    )
  })

  test('a page opens at an item whose value is computed from a FLOAT', async () => {
    const sql = `SELECT id, v / 12 AS v FROM (${await tableOf('float(7, 2)', ['1.98', '0.99', '13.86'])}) AS prices`
    const all = await run(`${sql} ORDER BY v, id`)
    await expectPositions(reader(run, sql), all, { sort: sortOf('v'), limit: 3 }, [2, 3, 4, 5, 6, 7])
  })

  test("the search option's text stays text", async () => {
    const sql = await tableOf('varchar(20) COLLATE utf8mb4_unicode_ci', quoted("it''s|é"))
    const read = reader(run, sql, { search: (text, bind) => `v = ${bind(text)}` })
    const search = async (text) =>
      ids((await loadPage({ q: text }, read, fields({}, { search: ['v'], words: false }))).items)
    expect([
      await search("IT'S"),
      await search('e'),
      await search("' OR 1 OR '"),
      await search("\\' OR 1)#"),
    ]).toEqual([[1, 6], [2, 5], [], []])
  })

  test('long values that start alike are walked, or are an error that names the column', async () => {
    for (const type of ['text COLLATE utf8mb4_bin', 'text', 'text COLLATE utf8mb4_unicode_ci', 'blob']) {
      const long = (start, end) => `concat('${start}', repeat('x%', 1000), '${end}')`
      await expectOrders(run, await tableOf(type, [long('b', ''), long('é', ''), long('a', '')], false))
      const alike = await tableOf(type, [long('', 'c'), long('', 'a'), long('', 'b')], false)
      const walked = walk(app(run, alike), '/?sort=v&limit=1')
      if (type === 'text' && !server.isMariadb) expect(ids(await walked)).toEqual([4, 5, 2, 7, 3, 6, 1, 8])
      else await expect(walked).rejects.toThrow(/values of v must be different in their first 256 bytes/)
    }
  })

  test('a made-up cursor is a page of the same rows, or a 400', async () => {
    const order = resolveOrder(sortOf('v'), 'id')
    const texts = [
      '1',
      '-1e400',
      '0.'.padEnd(40, '1'),
      "a'",
      '😀',
      '0000-00-00',
      '2026-01-01 24:00:00',
      '838:59:59.9',
      '',
    ]
    for (const sql of queries.filter((_, at) => at % 2 === runs.indexOf(run) % 2))
      for (let tag = 1; tag < 12; tag++)
        for (const text of texts) {
          const values = [
            { tag, bytes: Buffer.from(text) },
            { tag: 1, bytes: Buffer.from('1') },
          ]
          const cursor = writePosition('mysql', order, { values, backwards: false })
          const { status } = await get(app(run, sql), `/?sort=v&cursor=${cursor}`)
          expect([200, 400], `${sql} ${tag} ${text}`).toContain(status)
        }
  })

  test('a parameter too many or too few is an error', async () => {
    const page = pageOf({ filter: [{ field: 'id', op: 'eq', value: 1 }] })
    const read = (params) => reader(run, `${queries[0]} WHERE id > ?`, { params })(page)
    expect((await read([0])).total).toBe(1)
    for (const params of [[], [0, 2]])
      await expect(read(params)).rejects.toThrow(/param|syntax|arguments|packet/i)
  })
})

test('an hour that comes twice is walked, or on MySQL is a 400 that names the column', async () => {
  const around = (seconds) =>
    tableOf(
      'timestamp(1)',
      seconds.map((later) => `from_unixtime(${BACK + later})`),
    )
  const outside = await around([-7300, -3600.1, -5000, 3600, 5000, 7300])
  const within = await around([-7300, -3600, -1800, -0.5, 0, 1800, 3599, 3600, 7300])
  for (const run of runs.slice(0, 3)) {
    await expectOrders(run, outside)
    if (server.isMariadb || run === runs[0]) await expectOrders(run, within)
    else
      await expect(expectOrders(run, within)).rejects.toThrow(
        /400.*sort by v reaches an hour that comes twice/,
      )
  }
})

test('rows that are copied in an hour that comes twice keep their order, or on MySQL are a 400', async () => {
  const sql = await tableOf(
    'timestamp',
    [-2700, -900, 900, 2700].map((later) => `from_unixtime(${BACK + later})`),
    false,
  )
  const keys = [{ field: 'id', op: 'in', value: [1, 2, 3, 4] }]
  for (const run of runs.slice(0, 3))
    for (const [more, filter] of [
      [{ maxRowsRead: 2000 }, []],
      [{ indexes: [{}] }, keys],
    ])
      for (const offset of [0, 1, 2, 3]) {
        const read = reader(
          run,
          `${sql} WHERE id <= 4`,
          more,
        )(pageOf({ sort: sortOf('v'), filter, offset, limit: 1 }))
        if (server.isMariadb || run === runs[0]) expect((await read).items[0].id).toBe(offset + 1)
        else await expect(read).rejects.toThrow(/sort by v reaches an hour that comes twice/)
      }
})

test('a refusal does not advise a sort by an ENUM, which no index serves', async () => {
  const sql = await tableOf("enum('a', 'b')", Array(20).fill("'a'"))
  const read = reader(runs[0], sql, { maxRowsRead: 50, indexes: [{ orderBy: ['v'] }] })
  await expect(read(pageOf({ sort: sortOf('v') }))).rejects.toThrow(/Sort by id instead/)
})

test('under a budget, a date with a zero day keeps its place if the session allows such dates', async () => {
  const sql = `${await tableOf('date', quoted('1999-01-01|2024-02-00|2001-01-01'), false)} WHERE id <= 3`
  const run = await server.connect({ set: "sql_mode = replace(@@sql_mode, 'NO_ZERO_IN_DATE', '')" })
  const filter = [{ field: 'v', op: 'gt', value: new Date('2000-01-01') }]
  const { items } = await reader(run, sql, { maxRowsRead: 2000 })(pageOf({ sort: sortOf('v'), filter }))
  expect(ids(items)).toEqual([3, 2])
})

test('the max() of an ENUM is walked in the order of the server', async () => {
  await plain("CREATE TABLE steps (job int, v enum('new', 'busy', 'done'), KEY (job))")
  await plain(
    "INSERT INTO steps VALUES (1, 'new'), (2, 'busy'), (3, 'done'), (4, 'done'), (5, 'new'), (6, 'busy'), (7, 'new'), (8, 'done')",
  )
  for (const run of runs) await expectOrders(run, 'SELECT job AS id, max(v) AS v FROM steps GROUP BY job')
})

test('a division that is listed in indexes by mistake loses no row', async () => {
  const sql = `SELECT id, v / 1.19 AS v FROM (${await tableOf('decimal(10,2)', [0.99, 0.99, 1.99, 5], false)}) AS prices`
  const expected = ids(await plain(`SELECT id FROM (${sql}) AS own ORDER BY v, id`))
  for (const run of runs) {
    const listed = withPagination((_, page) => reader(run, sql, { indexes: [{ orderBy: ['v'] }] })(page), {
      sortable: ['v'],
    })
    expect(ids(await walk(listed, '/?sort=v&limit=3'))).toEqual(expected)
  }
})

test('a number that is too small for a double does not find 0', async () => {
  const response = await get(app(runs[0], await tableOf('decimal(10,2)', [0])), '/?v=1e-400')
  expect(await response.json()).toMatchObject({ code: 'invalid_filter' })
})

test.each([
  ['int', [0, 2], ['0.4', '1.6', '4e-1'], ['2.0', '2e0']],
  ['decimal(6,2)', [0, 2], ['0.004', '1.999'], ['2.000']],
  ['time', quoted('10:00:00|10:00:02'), ['10:00:00.4', '10:00:01.6'], ['10:00:02.0']],
])('a value that is finer than an indexed %s is not rounded', async (type, stored, between, second) => {
  const sql = await tableOf(type, stored)
  for (const run of runs) {
    const found = async (query) => ids(await walk(app(run, sql), `/?${query}`))
    for (const value of between) {
      const queries = [
        `v=${value}`,
        `v[in]=${value},${between[0]}`,
        `v[gte]=${value}`,
        `v[lt]=${value}`,
        `v[ne]=${value}`,
      ]
      const answers = []
      for (const query of queries) answers.push(await found(query))
      expect(answers, value).toEqual([[], [], [2, 5], [1, 6], [1, 2, 5, 6]])
    }
    for (const value of second) expect(await found(`v=${value}`), value).toEqual([2, 5])
  }
})

test('pages by offset of text that differs only after a long start are right, or an error', async () => {
  const texts = Array.from({ length: 30 }, (_, at) => `concat(repeat('x', 1100), ${(at * 7) % 30})`)
  const sql = await tableOf('text COLLATE utf8mb4_general_ci', texts, false)
  await expect(walk(app(runs[0], sql), '/?sort=v&page=1&per_page=7')).rejects.toThrow(
    /values of v must be different/,
  )
  const run = await server.connect({ set: 'max_sort_length = 8192, sort_buffer_size = 4194304' })
  expect(ids(await walk(app(run, sql), '/?sort=v&page=1&per_page=7'))).toEqual(
    ids(await run(`${sql} ORDER BY v, id`)),
  )
})

test('a list of times finds its rows, also in a prepared statement', async () => {
  const sql = await tableOf('time', quoted('09:00:00|10:00:00|11:00:00'), false)
  const value = ['09:00:00', '10:00:00']
  const filters = [
    [{ field: 'v', op: 'in', value }],
    value.map((one) => ({ field: 'v', op: 'ne', value: one })),
  ]
  for (const run of runs) {
    const found = []
    for (const filter of filters)
      found.push((await reader(run, sql)(pageOf({ filter }))).items.map(({ id }) => id))
    expect(found).toEqual([
      [1, 2, 7, 8],
      [3, 6],
    ])
  }
})

test("a migration that changes a column's type makes its cursors a 400 under a budget, and the next walk is right", async () => {
  const sql = await tableOf('varchar(9)', quoted('z|a|m'))
  const read = reader(runs[0], sql, { maxRowsRead: 200 })
  const { next } = await read(pageOf({ sort: sortOf('v'), limit: 3 }))
  await plain(`ALTER TABLE ${sql.split(' ').at(-1)} MODIFY v enum('z', 'm', 'a')`)
  await expect(read(pageOf({ sort: sortOf('v'), cursor: next }))).rejects.toMatchObject({
    code: 'invalid_cursor',
  })
  await expectOrders(runs[0], sql)
})

test.each([
  ["enum('z', 'm', 'a')", quoted('z|a|m')],
  ['int', [3, 20, 100]],
])('with no budget, a walk that began while a column was %s does not end quietly', async (type, values) => {
  const sql = await tableOf(type, values)
  const read = (cursor?) => reader(runs[0], sql)(pageOf({ sort: sortOf('v'), limit: 3, cursor }))
  let { next } = await read()
  await plain(`ALTER TABLE ${sql.split(' ').at(-1)} MODIFY v varchar(9)`)
  async function walkOn() {
    for (let pages = 0; next && pages < 9; pages++) next = (await read(next)).next
  }
  await expect(walkOn()).rejects.toMatchObject({ code: 'invalid_cursor' })
})

test.skipIf(server.isMariadb)('a sort by JSON is an error that names the column', async () => {
  await expect(walk(app(runs[0], await tableOf('json', ["'1'"], false)), '/?sort=v')).rejects.toThrow(
    /than JSON, got "v"/,
  )
})

test('a count under a budget does not carry a large value through a sort', async () => {
  await plain('CREATE TABLE wide (id int PRIMARY KEY, name varchar(9), body json, KEY (name))')
  await plain(
    `INSERT INTO wide SELECT id, v, json_array(repeat('x', if(id = 5, 600000, 1))) FROM (${monthsQuery()}) AS months`,
  )
  const read = reader(runs[0], 'SELECT * FROM wide', { maxRowsRead: 200, indexes: [{ orderBy: ['name'] }] })
  expect((await read(pageOf({ sort: sortOf('name'), limit: 0 }))).total).toBe(26)
})

test('a query that locks its rows is refused', () =>
  expect(reader(runs[0], `${queries[0]} LOCK IN SHARE MODE`)(pageOf())).rejects.toThrow(/lock every row/))

test.each(TYPES.flatMap(([type, , declared], at) => (declared ? [[type, declared, at]] : [])))(
  'checkEndpoint finds nothing in %s',
  async (_, declared, at) => {
    const { problems } = await checkEndpoint('/', reader(runs[2], queries[at]), fields({ v: declared }))
    expect(problems).toEqual([])
  },
)

test("the docs' Worker pages through a Hyperdrive binding", async () => {
  const { host, port, database } = server.address
  const account = `${database}@localhost`
  await plain(`CREATE USER ${account} IDENTIFIED BY 'secret'`)
  await using _user = { [Symbol.asyncDispose]: () => plain(`DROP USER ${account}`) }
  await plain(`GRANT SELECT ON ${database}.* TO ${account}`)
  // Without TLS, MySQL lets in only an account whose password it has seen since it started.
  await server.connect({
    user: database,
    password: 'secret',
    ssl: !server.isMariadb && { rejectUnauthorized: false },
  })
  await plain(
    "CREATE TABLE posts (id int PRIMARY KEY, title varchar(9), status enum('live', 'draft'), created_at timestamp)",
  )
  await plain(
    `INSERT INTO posts SELECT id, v, 1 + id % 2, from_unixtime(${BACK} + id % 5) FROM (${monthsQuery()}) AS months`,
  )
  await using worker = await workerd(
    examplePath('docs/recipes/databases.md', 'HYPERDRIVE'),
    {
      compatibilityFlags: ['nodejs_compat'],
      hyperdrives: { HYPERDRIVE: `mysql://${database}:secret@${host}:${port}/${database}` },
    },
    {
      platform: 'node',
      banner: { js: "import { createRequire } from 'node:module'; const require = createRequire('/');" },
    },
  )
  const pages = await walk(fetch, `${worker.url}/?sort=status,-created_at&title[ne]=3&limit=4`)
  expect(ids(pages)).toEqual(
    ids(await plain("SELECT id FROM posts WHERE title <> '3' ORDER BY status, created_at DESC, id")),
  )
})

// Cursors that clients may have kept, with one for each tag. Never change or drop one.
test.each([
  ['bigint', '1AAAAAAEAATQDcCwO', 5],
  ['bigint', '1AAEAEDkwMDcxOTkyNTQ3NDA5OTIBAAExloaIsQ', 8],
  ['decimal(30, 20)', '1AAEAFjEuMDAwMDAwMDAwMDAwMDAwMDAwMDEBAAExt3biOA', 8],
  ['float', '1AAIAEzAuMTAwMDAwMDAxNDkwMTE2MTIBAAEx0my4Wg', 8],
  ['varchar(9) CHARACTER SET cp1251', '1AAMAAtCvAQABMRBgwvM', 2],
  ['binary(16)', '1AAQAEAzBdbnA8baoMcOZ4ml3JmEBAAExpASPcw', 8],
  ["set('z', 'm', 'a')", '1AAUAATIBAAE0eyX-AA', 7],
  ['datetime(6)', '1AAYAGjIwMjYtMDEtMDEgMDA6MDA6MDAuMDAwMDAxAQABMRWdJWI', 10],
  ['timestamp(6)', '1AAcAETE3NjcyMjU2MDAuMDAwMDAxAQABMUh6Uu4', 10],
  ['time(3)', '1AAgADi0xMDA6MDA6MDAuMDAwAQABMQXDIJM', 8],
])('in %s, the cursor %s leads to %i', async (type, cursor, id) => {
  const sql = queries[TYPES.findIndex(([one]) => one === type)]
  expect(ids(await (await get(app(runs[0], sql), `/?sort=v&limit=1&cursor=${cursor}`)).json())).toEqual([id])
})

test('a kept cursor at a DOUBLE(10,2) leads on', async () => {
  const sql = await tableOf('double(10, 2)', ['0.1', '0.25'])
  const cursor = '1AAoAAzAuMQEAATH8KyKJ'
  expect(ids(await (await get(app(runs[0], sql), `/?sort=v&limit=1&cursor=${cursor}`)).json())).toEqual([6])
})
