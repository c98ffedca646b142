// Random rows and filters, on which a SQL source must agree with fromArray.
import { expect } from 'vitest'
import { fromArray } from 'with-pagination'
import { pageOf } from '../sources/counted/stores.ts'
import { random } from '../support/random.ts'

const TEXTS = [
  '',
  'a',
  'A',
  'ab',
  'B',
  'Oslo',
  'oslo ',
  '007',
  '7',
  '50%',
  'a_b',
  "it's",
  'a,"b"',
  '\\',
  'Ålesund',
  'ÅL',
  'МОСКВА',
  'Москва',
  'ΟΔΟΣ',
  'οδος',
  'İı',
  'ß',
  '\u212a',
  'k',
  '\uff5e',
  '😀',
  '$1 ?',
  '[a].*',
]
const VALUES = {
  word: TEXTS,
  other: TEXTS,
  whole: [0, -1, 7, 100],
  part: [0, 9.99, -0.5, 7, 59.91273],
  big: [0n, -5n, 9007199254740992n, 9007199254740993n],
  flag: [true, false],
  at: [
    '1999-12-31T23:59:59.000Z',
    '2026-01-31T00:00:00.000Z',
    '2026-01-31T12:00:00.000Z',
    '2026-01-31T12:00:01.000Z',
  ].map((text) => new Date(text)),
}
const ASKED = { whole: [1.5, 3e9], at: [new Date('2026-01-31T12:00:00.001Z')] }

const seeded = random(7)
export const ROWS = seeded.list(120, (id) => ({
  id,
  ...Object.fromEntries(
    Object.entries(VALUES).map(([name, values]) => [name, seeded.chance(15) ? null : seeded.pick(values)]),
  ),
}))

/** `date` spells a date as SQL. */
export function insertion(date) {
  function literal(value, id) {
    if (value instanceof Date) return date(value, id)
    return typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : `${value}`
  }
  return `INSERT INTO things VALUES ${ROWS.map((row) => `(${Object.values(row).map((value) => literal(value, row.id))})`)}`
}

function conditionOf(r) {
  const field = r.pick(Object.keys(VALUES))
  const value = () => r.pick([...VALUES[field], ...(ASKED[field] ?? [])])
  const text = () => {
    const piece = [...r.pick(TEXTS)].slice(r.int(2), r.pick([2, 9])).join('')
    return r.pick([piece, piece.toUpperCase(), piece.toLowerCase()])
  }
  const match = () => ({
    field: 'word',
    op: r.pick(['contains', 'startsWith', 'endsWith', 'eqIgnoreCase']),
    value: text(),
    matchCase: r.chance(20),
    wildcards: r.chance(30) ? [r.int(2)] : undefined,
  })
  // Each source has its own order for text, which a range follows.
  const ranges = VALUES[field] === TEXTS ? [] : ['lt', 'lte', 'gt', 'gte']
  const compare = () => ({ field, op: r.pick(['eq', 'ne', ...ranges]), value: value(), orNull: r.chance(20) })
  return r.pick([
    compare,
    compare,
    match,
    match,
    () => r.list(2 + r.int(3), () => ({ field, op: 'ne', value: value() })),
    () => ({ field, op: 'in', value: r.list(r.int(5), value) }),
    () => ({ field, op: 'isNull', value: r.chance(50) }),
    () => ({ field: ['word', 'other'], op: 'search', value: text() }),
  ])()
}

/** `read(page)` pages `SELECT * FROM things WHERE id < 100 OR id = 110`. */
export async function expectAgreement(read, runs) {
  const r = random(1)
  const visible = ROWS.filter(({ id }) => id < 100 || id === 110)
  let found = 0
  for (let run = 0; run < runs; run++) {
    const filter = r.list(r.pick([1, 1, 2]), () => conditionOf(r)).flat()
    const all = fromArray(visible, pageOf({ filter, limit: 200 })).items.map(({ id }) => id)
    const first = await read(pageOf({ filter, limit: 5 }))
    const rest = first.next
      ? await read(pageOf({ filter, limit: 200, cursor: first.next, wantsTotal: false }))
      : { items: [] }
    const ids = [...first.items, ...rest.items].map(({ id }) => Number(id))
    expect({ filter, ids, total: first.total }).toEqual({ filter, ids: all, total: all.length })
    found += Math.sign(all.length)
  }
  expect(found).toBeGreaterThan(runs / 2)
}

export const POSTGRES_TABLE = (date) =>
  `CREATE TABLE things (id int PRIMARY KEY, word text COLLATE "und-x-icu", other varchar(20), whole smallint, part real, big bigint, flag boolean, at ${date})`
