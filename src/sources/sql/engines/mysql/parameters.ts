// How values reach the server. mysql2's `query` writes them into the statement, with backslashes that mean nothing
// under NO_BACKSLASH_ESCAPES. So every parameter is plain ASCII that needs no escaping, and is cast in SQL.

import { toHex, utf8 } from '../../../cursor.ts'
import { spellsNumber } from '../../../spells-number.ts'
import type { Binding } from '../engine.ts'
import type { Text } from './column-types.ts'

export type Parameter = Binding & { params: [string] }

export const isPlain = (text: string): boolean => /^[ -~]*$/.test(text) && !/['"\\]/.test(text)

export const asBytes = (bytes: Uint8Array): Parameter => ({ sql: 'unhex(?)', params: [toHex(bytes)] })

export function asUnicode(text: string): Parameter {
  return isPlain(text)
    ? { sql: '?', params: [text] }
    : { sql: 'CONVERT(unhex(?) USING utf8mb4)', params: [toHex(utf8(text))] }
}

/** Text as a column of this encoding would hold it. */
export function asText(text: string, encoding: Text['encoding']): Parameter {
  const { sql, params } = asUnicode(text)
  if (isPlain(text) || !encoding) return { sql, params }
  return { sql: `CONVERT(${sql} USING ${encoding.charset}) COLLATE ${encoding.collation}`, params }
}

const DIGITS = /^-?(\d+)(?:\.(\d+))?$/

export const isNumber = (text: string): boolean => spellsNumber(text) && Number.isFinite(Number(text))

// Without the `concat`, a prepared statement on MySQL would convert the text by rules of its own.
export const asDouble = (text: string): Parameter => ({ sql: 'CAST(concat(?) AS DOUBLE)', params: [text] })

/** The most decimals that MySQL has. MariaDB has more. */
export const MAX_SCALE = 30

/** With all its digits, if a DECIMAL can hold them. `scale` is that of a column. */
export function asNumber(text: string, scale = 0): Parameter {
  const [, whole = '', fraction = ''] = DIGITS.exec(text) ?? []
  if (!whole || fraction.length > Math.max(MAX_SCALE, scale) || whole.length + fraction.length > 65)
    return asDouble(text)
  const cast = (type: string): Parameter => ({ sql: `CAST(concat(?) AS ${type})`, params: [text] })
  const integer = fraction ? undefined : BigInt(text)
  if (integer !== undefined && integer === BigInt.asIntN(64, integer)) return cast('SIGNED')
  if (integer !== undefined && integer === BigInt.asUintN(64, integer)) return cast('UNSIGNED')
  return cast(`DECIMAL(65, ${fraction.length})`)
}

export const isTime = (text: string): boolean =>
  Number(/^-?(\d{1,3}):[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?$/.exec(text)?.[1]) <= 838

export const asTime = (text: string): Parameter => ({ sql: 'CAST(concat(?) AS TIME(6))', params: [text] })

export const asDatetime = (text: string): Parameter => ({
  sql: 'CAST(concat(?) AS DATETIME(6))',
  params: [text],
})
