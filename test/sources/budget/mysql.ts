// Two of the schemas beside this file, on MySQL.
import { fromSql } from 'with-pagination/sql'
import { handlerReads, numbersUpTo, withoutNullsClause } from '../../support/mysql.ts'
import { QUERIES } from './schemas.ts'

const VALUES = `CASE WHEN i % 10 = 0 AND i <= 4000 THEN 2 WHEN i % 7 = 0 AND i > 9000 THEN 3 ELSE 1 END,
  CASE WHEN i % 997 = 0 THEN 'rare' WHEN i % 50 = 1 THEN NULL WHEN i % 10 < 7 THEN 'a' WHEN i % 20 < 10 THEN 'b' ELSE 'c' END,
  if(i % 3 = 0, 'n5', concat(if(i % 2, 'n', 'N'), i * 31 % 9973)), CASE WHEN i % 4 = 0 THEN NULL WHEN i % 4 = 1 THEN 500 ELSE i % 1000 END,
  timestamp '2026-01-01 00:00:00' + interval i * 20 minute`

function tableOf(name, start) {
  const lists = [
    ...['name', 'score', 'at', 'kind, name'].map((columns) => `${start}${columns}, id`),
    ...(start ? [`${start}id`] : []),
  ]
  return `CREATE TABLE ${name} (id int PRIMARY KEY, tenant int, kind varchar(9), name varchar(9), score int, at datetime,
    ${lists.map((list) => `KEY (${list})`)})`
}

export const mysqlStatements = (rows) => [
  tableOf('plain', ''),
  tableOf('shared', 'tenant, '),
  ...['plain', 'shared'].map(
    (name) => `INSERT INTO ${name} SELECT i, ${VALUES} FROM ${numbersUpTo(rows)} ORDER BY i`,
  ),
  'ANALYZE TABLE plain, shared',
]

export const MYSQL_QUERIES = Object.fromEntries(
  ['an integer key', 'a large tenant', 'a late tenant', 'a small tenant, with no entry'].map((name) => [
    name,
    QUERIES[name],
  ]),
)

/** `run` has one connection, whose counters give the cost. */
export function mysqlStore(run) {
  let trips = 0
  const counted = (sql, params) => ++trips && run(sql, params)
  return {
    all: (sql, params) => run(withoutNullsClause(sql).replace(/datetime\(('.*?)Z'\)/g, "$1'"), params),
    page: (page, options) => fromSql(counted, page, { ...options, engine: 'mysql' }),
    async cost(work) {
      const [before, earlier] = [await handlerReads(run), trips]
      const result = await work()
      return { read: (await handlerReads(run)) - before, trips: trips - earlier, result }
    },
  }
}
