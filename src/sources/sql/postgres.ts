import { fromUtf8, utf8 } from '../cursor.ts'
import type { Binding, Engine, Value } from './engine.ts'

// Values travel as text, and PostgreSQL infers each parameter's type from its column. Drivers then
// convert by that type, and spoil the types below (a timestamp goes through Date and loses its
// microseconds), so those are cast from text in SQL. Cursors hold a type's place here: only append.
const INFERRED = 1
const CASTS = ['timestamp without time zone', 'timestamp with time zone', 'date', 'bytea', 'boolean', 'jsonb']

// SQLSTATEs: text that is not of the type, out of range or badly encoded; no operator for the types.
const BAD_VALUE = /^(?:22P0[25]|2200[3789]|2202[13]|22015|42883)$/

export const postgres: Engine = {
  name: 'postgres',
  nullsLast: true,
  unionKeepsOrder: false,
  ordersByTies: true,
  reusesParams: true,

  // It finds the tightest bound by itself.
  prefer: (condition: string): string => condition,

  // `coalesce` turns a domain into its base type.
  capture: (column: string): string => `pg_typeof(coalesce(${column}, NULL))::text || ':' || ${column}::text`,

  read(captured: unknown): Value {
    const [type = ''] = `${captured}`.split(':', 1)
    return { tag: INFERRED + 1 + CASTS.indexOf(type), bytes: utf8(`${captured}`.slice(type.length + 1)) }
  },

  bind({ tag, bytes }: Value, position: number): Binding | undefined {
    const type = CASTS[tag - INFERRED - 1]
    if (!type && tag !== INFERRED) return undefined
    return { sql: type ? `$${position}::text::${type}` : `$${position}`, param: fromUtf8(bytes) }
  },

  rejectsValue(error: unknown): boolean {
    // ORMs wrap the driver's error.
    const { code, cause } = (error ?? {}) as { code?: string; cause?: { code?: string } }
    return BAD_VALUE.test(code ?? cause?.code ?? '')
  },
}
