import { demand } from '../../contract/demand.ts'
import { readTotal } from '../../contract/read-total.ts'
import { NULL, type Value } from './engine.ts'
import type { Query } from './fragments.ts'

export type Row = Record<string, unknown>

// Drivers can change the case of column names, and move their underscores.
const HELPER = /^(?:_page_|[_-]*page[_-]?(?:sortvalue[_-]?\d+|rowtotal)$)/i

const namesOf = (rows: readonly Row[]): string[] => Object.keys(rows[0] ?? {})

/** The names of the user's own columns. */
export const columnsOf = (rows: readonly Row[]): string[] =>
  namesOf(rows).filter((name) => !HELPER.test(name))

const helpersOf = (rows: readonly Row[], kind: RegExp): string[] =>
  namesOf(rows).filter((name) => HELPER.test(name) && kind.test(name))

export function checkRows(rows: unknown): Row[] {
  const ok = Array.isArray(rows) && (rows.length === 0 || namesOf(rows).some((name) => HELPER.test(name)))
  demand(ok, "the driver's result", "an array of objects, keyed by the database's column names", rows)
  // In a subquery SQLite renames a second `id` to `id:1`, so the items would differ from the user's rows.
  for (const name of namesOf(rows)) {
    demand(!/:\d+$/.test(name), 'the columns of sql', 'named differently (use AS)', name.replace(/:\d+$/, ''))
  }
  return rows
}

export function knownTotalOf(rows: readonly Row[]): number | undefined {
  const [name = ''] = helpersOf(rows, /rowtotal/i)
  return readTotal('the count', rows[0]?.[name])
}

const capturesOf = (rows: readonly Row[]): string[] =>
  helpersOf(rows, /sortvalue/i).sort((one, other) => one.length - other.length || (one < other ? -1 : 1))

export function valuesOf(row: Row, { engine }: Query): Value[] {
  return capturesOf([row]).map((name) => (row[name] === 'n' ? NULL : engine.read(row[name])))
}

/** For each row, whether it has the same place in the order as the one before. With a true key, none has. */
export function tiesOf(rows: readonly Row[]): boolean[] {
  const names = capturesOf(rows).reverse()
  return rows.map((row, at) => at > 0 && names.every((name) => row[name] === rows[at - 1]?.[name]))
}

/** The rows as the user's query gave them. */
export function itemsOf<Item>(rows: readonly Row[]): Item[] {
  const helpers = helpersOf(rows, /./)
  return rows.map((row) => {
    const item: Row = {}
    for (const name in row) if (!helpers.includes(name)) item[name] = row[name]
    return item as Item
  })
}
