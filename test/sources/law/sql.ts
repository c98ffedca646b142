// The law for plain SQL, Drizzle and Kysely, over random conditions.
import { sql as kyselySql } from 'kysely'
import { expect } from 'vitest'
import { fromDrizzle } from 'with-pagination/drizzle'
import { fromKysely } from 'with-pagination/kysely'
import { random } from '../../support/random.ts'
import { coreOf } from '../orm/walks.ts'
import { expectLaw } from './law.ts'

export const CHOICES = { team: [1, 2, 3], owner: ['ann', 'bob', '--'], score: [0, 5, 9] }
const FIELDS = Object.keys(CHOICES)

function rowOf(r, id) {
  const values = FIELDS.map((field) => (r.chance(20) ? 'NULL' : JSON.stringify(r.pick(CHOICES[field]))))
  return `(${id}, ${values.join(', ').replaceAll('"', "'")})`
}

const rows = random(3)
export const TICKETS = [
  'CREATE TABLE tickets (id integer PRIMARY KEY, team integer, owner text, score integer)',
  `INSERT INTO tickets VALUES ${rows.list(40, (id) => rowOf(rows, id))}`,
]

/** A random condition, made with a tool's own builders. `raw` has no brackets round it. */
function conditionOf(r, build, depth = 2) {
  const field = r.pick(FIELDS)
  const value = () => r.pick(CHOICES[field])
  const inner = () => conditionOf(r, build, depth - 1)
  if (depth > 0 && r.chance(60)) {
    const op = r.pick(['or', 'or', 'and', 'not'])
    return op === 'not' ? build.not(inner()) : build[op](r.list(r.int(4), inner))
  }
  return r.pick([
    () => build.eq(field, value()),
    () => build.among(field, r.list(r.int(3), value)),
    () => build.raw("team = 1 OR owner = '--'"),
    () => build.raw("score > 0 /* ? $9 ' ) ORDER BY */ OR team IS NULL"),
    () => build.raw("owner <> '?;' -- don't LIMIT 1;\n"),
    () => build.raw('1 = 0'),
  ])()
}

/** `statements` is filled with each text that the database is sent. */
function lawOf(statements, userOf, readAll, runs) {
  async function watched(r) {
    const user = await userOf(r)
    statements.length = 0
    // The table is named only inside the user's own text.
    function check() {
      expect(statements).not.toEqual([])
      const own = user.label.replace(/;\s*(?:--.*)?$/, '')
      expect(statements.filter((text) => text.replaceAll(own, '').includes('tickets'))).toEqual([])
    }
    return { ...user, check }
  }
  return expectLaw({ userOf: watched, readAll, choices: CHOICES, sortable: FIELDS, runs })
}

const SHAPES = [
  (where) => `SELECT * FROM tickets WHERE ${where}`,
  (where) => `SELECT * FROM tickets WHERE ${where} -- theirs`,
  (where) => `/* mine */ SELECT * FROM tickets WHERE ${where}; -- the end`,
  (where) => `WITH mine AS (SELECT * FROM tickets WHERE ${where}) SELECT * FROM mine;`,
  (where) => `SELECT * FROM tickets WHERE ${where} UNION SELECT * FROM tickets WHERE 1 = 0`,
  (where) => `SELECT * FROM tickets WHERE ${where} ORDER BY id LIMIT 15`,
]

/** `run(sql, params)` is the driver's own. `pageSql(page, options)` is the source. */
export function expectSqlLaw({ engine, run, pageSql, statements }, runs) {
  async function userOf(r) {
    const params = []
    const sign = { postgres: '$', mysql: '' }[engine] ?? r.pick(['?', ''])
    const bind = (value) => (params.push(value) && sign ? sign + params.length : '?')
    const where = conditionOf(r, {
      eq: (field, value) => `${field} = ${bind(value)}`,
      among: (field, values) =>
        values.length > 0 || engine === 'sqlite'
          ? `${field} IN (${values.map(bind)})`
          : { postgres: `${field} = ANY ('{}')`, mysql: 'FALSE' }[engine],
      raw: (text) => text,
      not: (text) => `NOT (${text})`,
      or: (texts) => texts.join(' OR ') || 'FALSE',
      and: (texts) => texts.map((text) => `(${text})`).join(' AND ') || 'TRUE',
    })
    const sql = r.pick(SHAPES)(where)
    const rows = await run(sql.replace('; -- the end', ''), params)
    return { label: sql, rows, read: (page) => pageSql(page, { sql, params, key: 'id' }) }
  }
  return lawOf(statements, userOf, (page) => pageSql(page, { sql: 'SELECT * FROM tickets', key: 'id' }), runs)
}

export async function expectDrizzleLaw({ name, engine, db, statements }, runs) {
  const { and, eq, inArray, not, or, sql } = await import(name)
  const { integer, text, table } = await coreOf(name, engine)
  const tickets = table('tickets', { id: integer(), team: integer(), owner: text(), score: integer() })
  const reader = (query) => (page) => fromDrizzle(db, page, { query, key: 'id' })
  async function userOf(r) {
    const where = conditionOf(r, {
      eq: (field, value) => eq(tickets[field], value),
      among: (field, values) => inArray(tickets[field], values),
      raw: sql.raw,
      not: (inner) => inner && not(inner),
      or: (all) => or(...all),
      and: (all) => and(...all),
    })
    const query = db.select().from(tickets).where(where)
    return { label: query.toSQL().sql, rows: await query, read: reader(query) }
  }
  return lawOf(statements, userOf, reader(db.select().from(tickets)), runs)
}

export function expectKyselyLaw({ engine, db, statements }, runs) {
  const all = db.selectFrom('tickets').selectAll()
  const reader = (query) => (page) => fromKysely(db, page, { query, key: 'id' })
  const buildersOf = (eb) => ({
    eq: (field, value) => eb(field, '=', value),
    among(field, values) {
      if (engine === 'postgres') return eb(field, '=', eb.fn.any(eb.val(values)))
      return values.length > 0 || engine === 'sqlite' ? eb(field, 'in', values) : eb.lit(false)
    },
    raw: kyselySql.raw,
    not: eb.not,
    or: eb.or,
    and: eb.and,
  })
  async function userOf(r) {
    let query = all
    for (let count = 1 + r.int(2); count > 0; count--)
      query = query.where((eb) => conditionOf(r, buildersOf(eb)))
    return { label: query.compile().sql, rows: await query.execute(), read: reader(query) }
  }
  return lawOf(statements, userOf, reader(all), runs)
}
