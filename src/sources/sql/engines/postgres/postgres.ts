import type { Condition } from '../../../../contract/filter.ts'
import { fromUtf8, utf8 } from '../../../cursor.ts'
import { comparesValues } from '../../../filter/compares-values.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Binding, Engine, Sent } from '../engine.ts'
import { asServed } from './as-served.ts'
import { rejectedParam, rejectsValue } from './errors.ts'
import type { Captured } from './exact-text.ts'
import { exactText } from './exact-text.ts'
import { screen } from './screen.ts'
import { operand, postgresSpelling } from './spelling.ts'

// Values travel as text, and PostgreSQL infers each parameter's type from its column. Drivers then
// convert by that type, and spoil the types below (a timestamp goes through Date and loses its
// microseconds), so those are cast from text in SQL. Cursors hold a type's place here: only append.
const INFERRED = 1
const CASTS = [
  'timestamp without time zone',
  'timestamp with time zone',
  'date',
  'bytea',
  'boolean',
  'jsonb',
  'interval',
]

/** Below this, a number can be too small for a `real`. */
const TINY = 1e-37

function sentFor(condition: Condition): Sent[] {
  if (!comparesValues(condition)) return []
  const field = `${condition.field}`
  return [condition.value].flat().flatMap((value): Sent[] => {
    if (typeof value === 'string') return [{ field, text: value }]
    const isTiny = typeof value === 'number' && value !== 0 && Math.abs(value) < TINY
    return isTiny ? [{ field, text: `${value}`, as: 'numeric' }] : []
  })
}

function sentAs(field: string, { tag, bytes }: Value = NULL): Sent[] {
  return tag === NULL.tag ? [] : [{ field, text: fromUtf8(bytes), as: CASTS[tag - INFERRED - 1] }]
}

export const postgres: Engine = {
  name: 'postgres',
  spelling: postgresSpelling,
  nullsLast: true,
  unionKeepsOrder: false,
  joinKeepsOrder: false,
  computesSkipped: true,
  mergesUnions: false,
  ordersByTies: true,
  seeksByOr: false,
  seeksNullsApart: false,
  indexesDates: true,
  served: {
    sample: (expression: string): string => `coalesce(${expression}, '2000-01-01')`,
    condition: asServed,
  },
  operand,
  equals: (): string => '=',
  // The planner drops the test, once the parser has counted its columns.
  demandWidth: (columns: number): string =>
    ` WHERE true OR (${Array(columns).fill('NULL')}) IN (SELECT * FROM _page_named)`,
  fence: 'OFFSET 0',
  limit: (count: number): string => `LIMIT ${count}`,
  reusesParams: true,
  maxParams: 65_535,

  // It finds the tightest bound by itself.
  prefer: (condition: string): string => condition,

  capture(column: string): string {
    // `coalesce` turns a domain into its base type. Hyperdrive caches no query that calls `pg_typeof`.
    const type = `pg_typeof(coalesce(${column}, NULL))::text`
    const exact =
      `CASE WHEN ${type} IN ('real', 'double precision', 'interval') THEN encode(record_send(ROW(${column})), 'hex') ` +
      `WHEN ${type} IN ('date', '${CASTS[0]}', '${CASTS[1]}') THEN to_json(${column}) #>> '{}' END`
    const settings = "current_setting('extra_float_digits'), current_setting('DateStyle')"
    // The letter keeps a plugin that parses JSON away from it.
    return `CASE WHEN ${column}::text IS NOT NULL THEN 'j' || json_build_array(${type}, ${column}::text, ${exact}, ${settings})::text ELSE 'n' END`
  },

  read(captured: unknown): Value {
    if (captured === 'n') return NULL
    const parts = JSON.parse((captured as string).slice(1)) as Captured
    const [type, printed] = parts
    const tag = INFERRED + 1 + CASTS.indexOf(type)
    const asPrinted = { tag: type === 'interval' ? INFERRED : tag, bytes: utf8(printed) }
    return { tag, bytes: utf8(exactText(parts)), printed: asPrinted }
  },

  bind({ tag, bytes }: Value, position: number): Binding | undefined {
    const type = CASTS[tag - INFERRED - 1]
    if (!type && tag !== INFERRED) return undefined
    return { sql: type ? `$${position}::text::${type}` : `$${position}`, params: [fromUtf8(bytes)] }
  },

  typed: { sentFor, sentAs, screen, rejectsValue, rejectedParam },
}
