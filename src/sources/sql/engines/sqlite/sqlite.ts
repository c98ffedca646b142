import { fromHex, fromUtf8, toHex, utf8 } from '../../../cursor.ts'
import { NULL, type Value } from '../../../keyset/value.ts'
import type { Binding, Engine, Preferred } from '../engine.ts'
import { sqliteSpelling } from './spelling.ts'

// Cursors hold these tags.
const INTEGER = 1
const REAL = 2
const TEXT = 3
const BLOB = 4
const UTF16_TEXT = 5

/**
 * An equality must outweigh any statistics. A range must not look narrow, or it would seem to do without the
 * columns before it in an index, and every tenant's rows would be read. A bound with no hint counts as 0.25, and two
 * of them as a 64th.
 */
const LIKELIHOODS: Record<Preferred, number> = { equal: 0.001, cursor: 0.2, contested: 0.03, range: 0.9 }

export const sqlite: Engine = {
  name: 'sqlite',
  spelling: sqliteSpelling,
  nullsLast: false,
  unionKeepsOrder: true,
  joinKeepsOrder: true,
  computesSkipped: false,
  mergesUnions: true,
  ordersByTies: false,
  seeksByOr: false,
  seeksNullsApart: true,
  indexesDates: false,
  operand: (column: string): string => column,
  // To FTS5, `rank = x` names a ranking function. Elsewhere `=` can use more indexes.
  equals: (sql: string): string => (/\brank\b/i.test(sql) ? 'IS' : '='),
  fence: 'LIMIT -1 OFFSET 0',
  // A limit that the planner can read makes a sort look cheap, and it then reads a whole join to sort it.
  limit: (count: number): string => `LIMIT ${count} + 0`,
  // `?1` would do, but some drivers take it for a named parameter.
  reusesParams: false,
  // D1 and Durable Objects allow no more.
  maxParams: 100,

  prefer: (condition: string, kind: Preferred = 'equal'): string =>
    `likelihood(${condition}, ${LIKELIHOODS[kind]})`,

  // A letter for the type comes first, so that no driver or plugin takes it for a number. Hex keeps NULs
  // and broken UTF-8. A real stays a number, since SQLite prints too few digits, unless it is infinite,
  // which D1's JSON cannot carry. What is left is quoted, as NULL or X'00FF'.
  capture: (column: string): string =>
    `CASE typeof(${column}) WHEN 'integer' THEN 'i' || ${column} WHEN 'text' THEN iif(hex('t') = '74', 't', 'u') || hex(${column}) ` +
    `WHEN 'real' THEN iif(abs(${column}) = 9e999, 'r' || ${column}, ${column}) ELSE quote(${column}) END`,

  read(captured: unknown): Value {
    if (typeof captured !== 'string') return { tag: REAL, bytes: utf8(`${captured}`) }
    const text = captured.slice(1)
    if (captured[0] === 'i') return { tag: INTEGER, bytes: utf8(text) }
    if (captured[0] === 't') return { tag: TEXT, bytes: fromHex(text) }
    if (captured[0] === 'u')
      return { tag: UTF16_TEXT, bytes: fromHex(text), printed: { tag: TEXT, bytes: fromHex(text) } }
    if (captured[0] === 'r') return { tag: REAL, bytes: utf8(text[0] === '-' ? '-Infinity' : 'Infinity') }
    return captured[0] === 'X' ? { tag: BLOB, bytes: fromHex(text.slice(1, -1)) } : NULL
  },

  // Bytes are written out, since a driver that sends JSON cannot bind them. The `+` takes away a cast's
  // affinity, which would convert the column and keep it off its index.
  bind({ tag, bytes }: Value): Binding | undefined {
    const text = fromUtf8(bytes)
    if (tag === TEXT && !/[\0\ufeff\ufffd]/.test(text)) return { sql: '?', params: [text] }
    if (tag === TEXT || tag === UTF16_TEXT) return { sql: `+CAST(x'${toHex(bytes)}' AS TEXT)`, params: [] }
    if (tag === BLOB) return { sql: `x'${toHex(bytes)}'`, params: [] }
    if (tag === INTEGER && /^-?\d{1,19}$/.test(text)) return { sql: '+CAST(? AS INTEGER)', params: [text] }
    const number = Number(text)
    if (tag !== REAL || Number.isNaN(number)) return undefined
    return Number.isFinite(number)
      ? { sql: '?', params: [number] }
      : { sql: `${Math.sign(number)} * 9e999`, params: [] }
  },
}
