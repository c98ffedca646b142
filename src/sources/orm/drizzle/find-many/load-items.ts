// Turns the rows that the planner finds into the items of `findMany`. Its statement goes into Drizzle's own:
//
//   SELECT (the items' columns and relations), found.(our helpers)
//   FROM (the planner's statement) AS found CROSS JOIN posts WHERE posts.id = found.id
//
// So relations are read only for the rows of the page, no key is sent back as a parameter, and no write comes between.

import { demand } from '../../../../contract/demand.ts'
import { textOf } from '../../../filter/too-large.ts'
import type { Engine } from '../../../sql/engines/engine.ts'
import type { Bind } from '../../../sql/engines/spelling.ts'
import { compose } from '../../../sql/statements/compose.ts'
import { embed } from '../../../sql/statements/embed.ts'
import type { Statement } from '../../../sql/statements/fragments.ts'
import { orderBy, withNames } from '../../../sql/statements/fragments.ts'
import type { Row } from '../../../sql/statements/rows.ts'
import { areTied, checkCopiedRows, layoutOf } from '../../../sql/statements/rows.ts'
import { outerTokens } from '../../../sql/statements/scan.ts'
import type { Config, Expression, Query, Table } from './table.ts'

export interface Items {
  engine: Engine
  table: Table
  config: Config
  /** The columns of the planner's query. The key's come first. */
  names: readonly string[]
  key: readonly string[]
}

const FOUND = '_page_found'

const found = (at: number): string => `_page_column${at}`

function hasKey({ engine, table }: Items, name: string, at: number): Expression {
  const value = `${FOUND}.${found(at)}`
  const [start = '', end = ''] = engine.prefer(`\0 = ${value}`).split('\0')
  return (columns, sql) => {
    const isEqual = sql`${sql.raw(start)}${columns[name]}${sql.raw(end)}`
    if (table.columns[name]?.notNull) return isEqual
    return sql`(${isEqual} or ${columns[name]} is null and ${sql.raw(value)} is null)`
  }
}

function joined({ engine, names }: Items, own: Statement, statement: Statement, bind: Bind): string {
  const columns = [...names, ...(statement.helpers ?? [])].map((_, at) => found(at))
  const rows = withNames(engine, embed('the page', statement, engine, bind), columns)
  const terms = statement.order?.map((term) => ({ ...term, field: found(names.indexOf(term.field)) })) ?? []
  const [place, order] = engine.joinKeepsOrder
    ? ['', '']
    : [`, row_number() OVER (${orderBy(engine, terms)}) AS _page_place`, 'ORDER BY _page_place']
  const sql = embed('the query', own, engine, bind)
  const { end } = outerTokens(sql, engine.spelling.token).find(({ text }) => text === 'from') ?? {}
  return `${sql.slice(0, end)} (SELECT paged.*${place} FROM (${rows}) AS paged ${engine.fence}) AS ${FOUND} CROSS JOIN${sql.slice(end)} ${order}`
}

/** Whether a SELECT has a window function outside its subqueries. */
const hasWindow = (sql: string, engine: Engine): boolean =>
  outerTokens(sql, engine.spelling.token).some(({ text }) =>
    /^\((?!\s*(?:select|with)\b)/i.test(text) ? hasWindow(text.slice(1, -1), engine) : /^over$/i.test(text),
  )

/**
 * The user's condition stands in the statement twice, which can pass D1's 100 parameters. Numbered placeholders bind
 * each value once. Not every SQLite driver takes those, so they are used only after that limit has been met.
 */
function withSharedParams(statement: Statement, engine: Engine): Statement {
  const params = [...new Set(statement.params)]
  return { sql: embed('the query', statement, engine, (value) => `?${params.indexOf(value) + 1}`), params }
}

export async function loadItems(items: Items, statement: Statement): Promise<unknown> {
  const { engine, table, config, names, key } = items
  const helpers = (statement.helpers ?? []).map((name, at): [string, Expression] => [
    name,
    (_, sql) => sql.raw(`${FOUND}.${found(names.length + at)}`),
  ])
  const query = table.find(
    config,
    Object.fromEntries(helpers),
    key.map((name, at) => hasKey(items, name, at)),
  )
  const built = query._toSQL()
  const rule = "free of window functions, which would see only the page's rows. Use fromDrizzle for one"
  demand(!hasWindow(built.builtQuery.sql, engine), 'the extras of query', rule, 'OVER')
  const whole = compose(engine, (bind) => joined(items, built.builtQuery, statement, bind))
  async function execute(sent: Statement): Promise<Row[]> {
    const _toSQL: Query['_toSQL'] = () => ({ ...built, builtQuery: { ...built.builtQuery, ...sent } })
    return (await Object.assign(query, { _toSQL }).execute()) as Row[]
  }
  const rows = await execute(whole).catch((error: unknown) => {
    if (!/too many SQL variables/.test(textOf(error))) throw error
    return execute(withSharedParams(whole, engine))
  })
  checkCopiedRows(rows, statement.order ?? [], engine)
  // Each row with that key has been joined to each other.
  const layout = layoutOf(rows)
  const repeats = rows.some((row, at) => at > 0 && areTied(row, rows[at - 1] as Row, layout))
  demand(
    !repeats,
    'key',
    'unique, but it repeats (does a `one` relation lead to several rows?)',
    key.join(', '),
  )
  return rows
}
