import { fromHex, fromUtf8, utf8 } from '../cursor.ts'
import type { Binding, Engine, Value } from './engine.ts'
import { sqliteSpelling } from './sqlite-where.ts'

// Cursors hold these tags.
const INTEGER = 1
const REAL = 2
const TEXT = 3
const BLOB = 4

// A capture starts with a letter for its tag, so that no plugin or driver takes it for a number.
const LETTERS = 'nirtb'

export const sqlite: Engine = {
  name: 'sqlite',
  spelling: sqliteSpelling,
  nullsLast: false,
  unionKeepsOrder: true,
  ordersByTies: false,
  indexesNulls: false,
  // To FTS5, `rank = x` names a ranking function. Elsewhere `=` can use more indexes.
  equals: (sql: string): string => (/\brank\b/i.test(sql) ? 'IS' : '='),
  // `?1` would do, but some drivers take it for a named parameter.
  reusesParams: false,

  prefer: (condition: string): string => `likelihood(${condition}, 0.001)`,

  // Hex keeps NULs and broken UTF-8. A real stays a number, since SQLite prints too few digits, unless it
  // is infinite, which D1's JSON cannot carry.
  capture: (column: string): string =>
    `CASE typeof(${column}) WHEN 'integer' THEN 'i' || ${column} ` +
    `WHEN 'real' THEN iif(abs(${column}) = 9e999, iif(+${column} > 0, 'rInfinity', 'r-Infinity'), ${column}) ` +
    `WHEN 'text' THEN 't' || hex(${column}) WHEN 'blob' THEN 'b' || hex(${column}) ELSE 'n' END`,

  read(captured: unknown): Value {
    const text = typeof captured === 'string' ? captured : `r${captured}`
    const tag = LETTERS.indexOf(text.charAt(0))
    return { tag, bytes: tag >= TEXT ? fromHex(text.slice(1)) : utf8(text.slice(1)) }
  },

  // The `+` takes away the cast's affinity, which would convert the column and keep it off its index.
  bind({ tag, bytes }: Value): Binding | undefined {
    if (tag === BLOB) return { sql: "coalesce(?, x'')", param: bytes }
    if (tag === TEXT) return { sql: "coalesce(CAST(? AS TEXT), '')", param: bytes }
    const text = fromUtf8(bytes)
    if (tag === INTEGER && /^-?\d{1,19}$/.test(text)) return { sql: '+CAST(? AS INTEGER)', param: text }
    const number = Number(text)
    if (tag !== REAL || Number.isNaN(number)) return undefined
    return Number.isFinite(number)
      ? { sql: '?', param: number }
      : { sql: '? * 9e999', param: Math.sign(number) }
  },

  rejectsValue: (): boolean => false,
}
