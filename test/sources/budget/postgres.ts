// Two of the schemas beside this file, on PostgreSQL.
import { fromSql } from 'with-pagination/sql'
import { QUERIES } from './schemas.ts'

const VALUES = `CASE WHEN i % 10 = 0 AND i <= 4000 THEN 2 WHEN i % 7 = 0 AND i > 9000 THEN 3 ELSE 1 END,
  CASE WHEN i % 997 = 0 THEN 'rare' WHEN i % 50 = 1 THEN NULL WHEN i % 10 < 7 THEN 'a' WHEN i % 20 < 10 THEN 'b' ELSE 'c' END,
  CASE WHEN i % 3 = 0 THEN 'n5' ELSE 'n' || (i * 31 % 9973) END, CASE WHEN i % 4 = 0 THEN NULL WHEN i % 4 = 1 THEN 500 ELSE i % 1000 END,
  timestamptz '2026-01-01Z' + i * interval '20 minutes'`

function tableOf(name, start) {
  const lists = ['name', 'score', 'at', 'kind, name'].map((columns) => `${start}${columns}, id`)
  return [
    `CREATE TABLE ${name} (id int PRIMARY KEY, tenant int, kind text, name text, score int, at timestamptz) WITH (autovacuum_enabled = off)`,
    ...[...lists, ...(start ? [`${start}id`] : [])].map((list) => `CREATE INDEX ON ${name} (${list})`),
  ]
}

export function postgresStatements(rows, analysedAt) {
  const fill = (from, to) =>
    ['plain', 'shared'].map(
      (name) => `INSERT INTO ${name} SELECT i, ${VALUES} FROM generate_series(${from}, ${to}) i`,
    )
  const early = Math.min(rows, analysedAt)
  return [
    "CREATE FUNCTION datetime(text) RETURNS timestamptz AS 'SELECT $1::timestamptz' LANGUAGE sql STABLE",
    ...tableOf('plain', ''),
    ...tableOf('shared', 'tenant, '),
    ...fill(1, early),
    'ANALYZE',
    ...fill(early + 1, rows),
  ]
}

export const POSTGRES_QUERIES = Object.fromEntries(
  ['an integer key', 'a large tenant', 'a late tenant', 'a small tenant, with no entry'].map((name) => {
    const { options, ...query } = QUERIES[name]
    return [name, { ...query, options: { ...options, sql: options.sql.replace('?', '$1') } }]
  }),
)

/** `rowsRead(sql, params)` says what a statement costs. */
export function postgresStore(all, rowsRead = async () => 0) {
  let meter: { read: number; trips: number } | undefined
  async function run(sql, params) {
    if (meter)
      Object.assign(meter, { read: meter.read + (await rowsRead(sql, params)), trips: meter.trips + 1 })
    return all(sql, params)
  }
  return {
    all,
    page: (page, options) => fromSql(run, page, { ...options, engine: 'postgres' }),
    async cost(work) {
      const own = { read: 0, trips: 0 }
      meter = own
      const result = await work()
      meter = undefined
      return { ...own, result }
    },
  }
}
