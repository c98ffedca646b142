// MySQL converts whatever it compares, so the right SQL depends on each column's type. It has no function that names
// a type, and a driver's rows do not show one. But a recursive WITH takes its types from its first part, and stores
// later values as a table would. So two texts are stored in each column, and what becomes of them shows its type:
//
//                 '19600101123456.000000'    '1e-1'
//   DATETIME      1960-01-01 12:34:56
//   TIMESTAMP     0000-00-00 00:00:00                     It has no year before 1970.
//   ENUM, SET     (empty)
//   FLOAT                                    0.10000000149
//   DECIMAL(9,3)                             0.100
//
// This reads no row and writes nothing. The statement turns strict mode off for itself, or those would be errors.

import { demand } from '../../../../contract/demand.ts'
import { fromHex, fromUtf8 } from '../../../cursor.ts'
import { TOTAL } from '../../statements/fragments.ts'
import type { Probe } from '../engine.ts'
import { syntax } from './syntax.ts'

export interface Text {
  /** An ENUM or a SET is `listed`. */
  kind: 'text' | 'listed'
  /** Unknown where the type is taken from a cursor. */
  encoding?: { charset: string; collation: string; sortedBytes: number }
}

export type ColumnType =
  | Text
  | { kind: 'bytes'; width?: number; sortedBytes?: number }
  /** A number with a fixed number of decimals, which may be 0. It is exact, unless it is as in DOUBLE(10,2). */
  | { kind: 'number'; scale: number; isIndexed?: boolean; isYear?: boolean }
  | { kind: 'float' | 'double' | 'date' | 'datetime' | 'timestamp' | 'time' | 'json' }
  /** MariaDB's UUID and INET6, which are read from text. */
  | { kind: 'spelt' }

const MOMENT = '19600101123456.000000'

const TIMES: readonly [RegExp, 'date' | 'datetime' | 'timestamp' | 'time'][] = [
  [/^1960-01-01$/, 'date'],
  [/^1960-/, 'datetime'],
  [/^0000-/, 'timestamp'],
  [/^12:34:/, 'time'],
]

const fromHexText = (hex: string): string => fromUtf8(fromHex(hex))

function toType(signs: string, sortedBytes: number): ColumnType {
  const [charset = '', collation = '', coercibility, first = '', second = '', digits = ''] = signs.split(' ')
  const [moment, tenth] = [fromHexText(first), fromHexText(second)]
  // The coercibility of numbers and times.
  if (coercibility === '5') {
    const [, kind] = TIMES.find(([sign]) => sign.test(moment)) ?? []
    if (kind || !moment) return { kind: kind ?? 'spelt' }
    if (digits.startsWith('0.100000001')) return { kind: 'float' }
    if (tenth === '0.1' && !moment.includes('.')) return { kind: 'double' }
    return { kind: 'number', scale: tenth.split('.')[1]?.length ?? 0, isYear: moment === '0000' }
  }
  if (tenth === '0.1') return { kind: 'json' }
  if (charset === 'binary') {
    const isBits = !tenth.startsWith('1') || moment.startsWith('\ufffd')
    return isBits ? { kind: 'number', scale: 0 } : { kind: 'bytes', width: first.length / 2, sortedBytes }
  }
  return { kind: moment ? 'text' : 'listed', encoding: { charset, collation, sortedBytes } }
}

/** The statement's own last parameter. It comes back only if the user's have not taken its place. */
const ECHO = 'echo'

export async function typesOf(probe: Probe, fields: readonly string[]): Promise<ColumnType[]> {
  const names = fields.map((_, at) => `one${at}, other${at}`)
  const columns = fields.map(syntax.column)
  const none = `SELECT ${columns} FROM (\n${probe.sql}\n) AS paged LIMIT 0`
  // MySQL keeps an ENUM's type only in a union with NULL.
  const samples = [
    `SELECT 0, ${fields.map(() => 'NULL, NULL')}`,
    `SELECT 0, ${columns.map((name) => `${name}, ${name}`)} FROM (${none}) AS paged`,
    `SELECT 1, ${fields.map(() => `'${MOMENT}', '1e-1'`)} FROM _page_samples WHERE step = 0`,
  ].join(' UNION ALL ')
  const hex = (name: string): string => `coalesce(hex(concat(${name})), '')`
  const signs = fields.map(
    (_, at) =>
      `concat_ws(' ', charset(one${at}), collation(one${at}), coercibility(one${at}), ${hex(`one${at}`)}, ${hex(`other${at}`)}, format(other${at}, 12))`,
  )
  // MariaDB obeys the first comment, and MySQL the second.
  const answer = await probe.readBy(
    `/*M! SET STATEMENT sql_mode=0 FOR */ WITH RECURSIVE _page_samples(step, ${names}) AS (${samples}) ` +
      `SELECT /*+ SET_VAR(sql_mode=0) */ concat_ws(';', ?, @@max_sort_length, ${signs}) AS ${TOTAL} FROM _page_samples WHERE step = 1`,
    [ECHO],
  )
  const [echo, sortLength, ...all] = `${answer}`.split(';')
  demand(echo === ECHO, 'params', 'one for each placeholder in sql', 'more')
  // A character can take four bytes of a sort's key.
  return all.map((one) => toType(one, Math.floor(Number(sortLength) / 4)))
}
