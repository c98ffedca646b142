import { demand } from '../../../contract/demand.ts'
import type { Sort } from '../../../contract/page.ts'
import { readTotal } from '../../../contract/read-total.ts'
import type { Value } from '../../keyset/value.ts'
import type { Engine } from '../engines/engine.ts'

export type Row = Record<string, unknown>

// Drivers can change the case of column names, and move their underscores.
const HELPER = /^(?:_page_|[_-]*page[_-]?(?:sortvalue[_-]?\d+|rowtotal)$)/i

/** The names that a result's columns came under. */
export interface Layout {
  /** The user's own. */
  columns: string[]
  helpers: string[]
  /** The exact value of each term, in the terms' order. */
  captures: string[]
}

export function layoutOf([row = {}]: readonly Row[]): Layout {
  const layout: Layout = { columns: [], helpers: [], captures: [] }
  for (const name of Object.keys(row)) layout[HELPER.test(name) ? 'helpers' : 'columns'].push(name)
  layout.captures = layout.helpers
    .filter((name) => /sortvalue/i.test(name))
    .sort((one, other) => one.length - other.length || (one < other ? -1 : 1))
  return layout
}

export function checkRows(rows: unknown): Row[] {
  const names = Array.isArray(rows) ? Object.keys(rows[0] ?? {}) : []
  const ok = Array.isArray(rows) && (rows.length === 0 || names.findLast((name) => HELPER.test(name)))
  demand(ok, "the driver's result", "an array of objects, keyed by the database's column names", rows)
  // In a subquery SQLite renames a second `id` to `id:1`, so the items would differ from the user's rows.
  const stems = names.map((name) => name.replace(/:\d+$/, '').toLowerCase())
  const renamed = names.find((name, at) => name.endsWith(':1') && stems.indexOf(stems[at] as string) < at)
  demand(!renamed, 'the columns of sql', 'named differently (use AS)', renamed?.replace(/:\d+$/, ''))
  return Object.isFrozen(rows) ? [...rows] : rows
}

/** What the first row has in the column of the total. */
export function totalColumnOf(rows: readonly Row[]): unknown {
  const name = layoutOf(rows).helpers.find((helper) => /rowtotal/i.test(helper))
  return rows[0]?.[name ?? '']
}

export const knownTotalOf = (rows: readonly Row[]): number | undefined =>
  readTotal('the count', totalColumnOf(rows))

export const valuesOf = (row: Row, { captures }: Layout, engine: Engine): Value[] =>
  captures.map((name) => engine.read(row[name]))

/** The same for a row by itself. */
export const valuesIn = (row: Row, engine: Engine): Value[] => valuesOf(row, layoutOf([row]), engine)

/** For rows that the database has copied before it sorted them. */
export function checkCopiedRows(rows: readonly Row[], terms: readonly Sort[], { checkCopied }: Engine): void {
  if (!checkCopied) return
  const { captures } = layoutOf(rows)
  for (const row of rows)
    for (const [at, { field }] of terms.entries()) checkCopied(field, row[captures[at] ?? ''])
}

/** Whether two rows have the same place in the order. With a true key, none have. */
export function areTied(one: Row, other: Row, { captures }: Layout): boolean {
  for (let at = captures.length - 1; at >= 0; at--) {
    const name = captures[at] as string
    if (one[name] !== other[name]) return false
  }
  return true
}

/** The rows as the user's query gave them. Copies are quicker to make and to write out than rows with deleted fields. */
export function itemsOf(rows: readonly Row[], { columns }: Layout): Row[] {
  return rows.map((row) => {
    const item: Row = {}
    for (const name of columns) item[name] = row[name]
    return item
  })
}

function frozenWithout(row: Row, helpers: readonly string[]): Row {
  const fields = Object.getOwnPropertyDescriptors(row)
  for (const name of helpers) delete fields[name]
  return Object.freeze(Object.create(Object.getPrototypeOf(row), fields))
}

/** The same for an ORM's rows, which may have a class, differ in their fields, or be frozen. */
export function mappedItemsOf(rows: Row[], { helpers }: Layout): Row[] {
  return rows.map((row) =>
    helpers.every((name) => Reflect.deleteProperty(row, name)) ? row : frozenWithout(row, helpers),
  )
}
