// SQLite has no type for dates, and its functions round to milliseconds and read few spellings of a zone.
// So both sides of a comparison become text that sorts by time: the second in UTC, then the digits of its
// fraction without zeros at the end. `2026-03-02T15:30:00.1250+0530` becomes `2026-03-02 10:00:00125`.

import { LEAST_MILLISECONDS } from '../../../../contract/date.ts'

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
