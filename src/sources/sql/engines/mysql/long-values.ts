// The server sorts long text by its start alone, but compares all of it. So if another value starts as a cursor's
// does, the rows that were sorted after the cursor are not those that a seek finds.

import { demand } from '../../../../contract/demand.ts'
import { fromUtf8, utf8 } from '../../../cursor.ts'
import { toLike } from '../../../filter/needle.ts'
import type { Value } from '../../../keyset/value.ts'
import type { Probe } from '../engine.ts'
import type { ColumnType } from './column-types.ts'
import type { Parameter } from './parameters.ts'
import { asBytes, asText } from './parameters.ts'
import { syntax } from './syntax.ts'

/** How many bytes of a value are sure to be sorted by. MySQL's own collations are sorted by all. */
function sortedBytesOf(type: ColumnType): number {
  if (type.kind === 'bytes') return type.sortedBytes ?? Infinity
  const encoding = type.kind === 'text' ? type.encoding : undefined
  return !encoding || encoding.collation.includes('_0900_') ? Infinity : encoding.sortedBytes
}

/** A pattern for the values that start as this one does, and the value itself. */
function parametersOf(bytes: Uint8Array, length: number, type: ColumnType): [Parameter, Parameter] {
  const start = bytes.slice(0, length)
  if (type.kind !== 'text') {
    const escaped = [...start].flatMap((byte) => (utf8('%_!').includes(byte) ? [...utf8('!'), byte] : byte))
    return [asBytes(Uint8Array.from([...escaped, ...utf8('%')])), asBytes(bytes)]
  }
  // The cut may have gone through a character.
  const pattern = toLike(fromUtf8(start).replace(/\ufffd$/, ''), { op: 'startsWith' }, '!')
  return [asText(pattern, type.encoding), asText(fromUtf8(bytes), type.encoding)]
}

export async function checkLongValue(
  field: string,
  { bytes }: Value,
  type: ColumnType,
  probe: Probe,
): Promise<void> {
  const length = sortedBytesOf(type)
  if (bytes.length < length) return
  const [pattern, whole] = parametersOf(bytes, length, type)
  const name = syntax.column(field)
  const alike = `SELECT 1 FROM _page_rows AS paged WHERE ${name} LIKE ${pattern.sql} ESCAPE '!' AND ${name} <> ${whole.sql}`
  const isFound = Number(await probe.read(`EXISTS (${alike})`, [...pattern.params, ...whole.params])) === 1
  const rule = `different in their first ${length} bytes, since the server sorts by no more. Raise max_sort_length, or sort by a shorter column`
  demand(!isFound, `the values of ${field}`, rule, 'two that are not')
}
