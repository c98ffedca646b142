import { fromUtf8, utf8 } from '../../../cursor.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Binding, Engine } from '../engine.ts'
import { asServed } from './as-served.ts'
import type { Captured } from './exact-text.ts'
import { exactText } from './exact-text.ts'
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

// SQLSTATEs: text that is not of the type, out of range or badly encoded; no operator for the types.
const BAD_VALUE = /^(?:22P0[25]|2200[3789]|2202[13]|22015|42883)$/

export const postgres: Engine = {
  name: 'postgres',
  spelling: postgresSpelling,
  nullsLast: true,
  unionKeepsOrder: false,
  ordersByTies: true,
  indexesNulls: true,
  indexesDates: true,
  asServed,
  operand,
  equals: (): string => '=',
  fence: 'OFFSET 0',
  reusesParams: true,

  // It finds the tightest bound by itself.
  prefer: (condition: string): string => condition,

  capture(column: string): string {
    // `coalesce` turns a domain into its base type.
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

  rejectsValue(error: unknown): boolean {
    // ORMs wrap the driver's error.
    const { code, cause } = (error ?? {}) as { code?: string; cause?: { code?: string } }
    return BAD_VALUE.test(code ?? cause?.code ?? '')
  },
}
