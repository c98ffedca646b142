// SQLite has no type for dates, and its functions round to milliseconds and read few spellings of a zone.
// So both sides of a comparison become text that sorts by time: the second in UTC, then the digits of its
// fraction without zeros at the end. `2026-03-02T15:30:00.1250+0530` becomes `2026-03-02 10:00:00125`.

import { LEAST_MILLISECONDS } from '../../../../contract/date.ts'
import type { Bind } from '../spelling.ts'

export const timeOfDate = (date: Date): string => date.toISOString().replace(/T(.*)\.(\d*?)0*Z/, ' $1$2')

function timeOfText(column: string): string {
  const zone = `ltrim(substr(${column}, 12), '0123456789:.')`
  const parts = `SELECT substr(${column}, 1, length(${column}) - length(${zone})) AS local, upper(replace(trim(${zone}), ':', '')) AS zone`
  const minutes =
    'CAST(substr(zone, 1, 3) AS INTEGER) * 60 + CAST(substr(zone, 1, 1) || substr(zone, 4, 2) AS INTEGER)'
  const isDate = "local GLOB '????-*' AND (zone IN ('', 'Z', 'UTC', 'GMT') OR zone GLOB '[+-][0-9][0-9]*')"
  const second = `datetime(upper(substr(local, 1, 19)), -(${minutes}) || ' minutes')`
  return `(SELECT ${second} || rtrim(substr(local, 21, 12), '0') FROM (${parts}) WHERE ${isDate})`
}

function timeOfNumber(column: string): string {
  const micro = `SELECT CAST(round(${column} * iif(abs(${column}) < ${LEAST_MILLISECONDS}, 1e6, 1e3)) AS INTEGER) AS micro`
  const fraction = '(micro % 1000000 + 1000000) % 1000000'
  return `(SELECT datetime((micro - ${fraction}) / 1000000, 'unixepoch') || rtrim(printf('%06d', ${fraction}), '0') FROM (${micro}))`
}

/** For a column of ISO text, of Unix seconds or of Unix milliseconds. */
export const timeOfColumn = (column: string): string =>
  `iif(typeof(${column}) = 'text', ${timeOfText(column)}, ${timeOfNumber(column)})`

/** No zone is further than this from UTC. */
const MAX_ZONE = 16 * 3_600_000

/** A space sorts before the `T` of a date, and `~` after it. Years that are not of four digits start with a sign. */
function textBound(end: 'lower' | 'upper', time: number): string {
  if (end === 'lower') return new Date(time - MAX_ZONE).toISOString().slice(0, 13).replace('T', ' ')
  return `${new Date(time + MAX_ZONE).toISOString().slice(0, 10).replace(/^\+.*/, '')}~`
}

/** Seconds sort before milliseconds, and those before text. So the column's end shows which of them matter. */
export function looseBound(column: string, end: 'lower' | 'upper', date: Date, bind: Bind): string {
  const time = date.getTime() + (end === 'lower' ? -1 : 2)
  const [seconds, text] = [time / 1000, bind(textBound(end, time))]
  const number =
    end === 'lower'
      ? `iif(${column} >= ${LEAST_MILLISECONDS}, ${time}, ${Math.min(seconds, time)})`
      : `iif(${column} < ${LEAST_MILLISECONDS}, ${seconds}, ${Math.max(seconds, time)})`
  return `iif(typeof(${column}) IN ('text', 'blob'), ${text}, ${number})`
}
