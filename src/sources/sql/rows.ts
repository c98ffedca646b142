import { demand } from '../../contract/demand.ts'
import { readTotal } from '../../contract/read-total.ts'
import { NULL, type Value } from './engine.ts'
import { HELPER, type Query } from './statements.ts'

export type Row = Record<string, unknown>

export function checkRows(rows: unknown): Row[] {
  const ok =
    Array.isArray(rows) &&
    (rows.length === 0 || Object.keys(rows[0] ?? {}).some((name) => name.startsWith(HELPER)))
  demand(ok, "the driver's result", "an array of objects, keyed by the database's column names", rows)
  // In a subquery SQLite renames a second `id` to `id:1`, so the items would differ from the user's rows.
  for (const name of Object.keys(rows[0] ?? {})) {
    demand(!/:\d+$/.test(name), 'the columns of sql', 'named differently (use AS)', name.replace(/:\d+$/, ''))
  }
  return rows
}

export const totalOf = (rows: readonly Row[]): number =>
  readTotal('the count', rows[0]?.[`${HELPER}total`]) ?? 0

export function valuesOf(row: Row, { engine, terms }: Query): Value[] {
  return terms.map((_, index) => {
    const captured = row[`${HELPER}${index}`]
    return captured == null ? NULL : engine.read(captured)
  })
}

/** The rows as the user's query gave them. */
export function itemsOf<Item>(rows: readonly Row[]): Item[] {
  const names = Object.keys(rows[0] ?? {}).filter((name) => !name.startsWith(HELPER))
  return rows.map((row) => {
    const item: Row = {}
    for (const name of names) item[name] = row[name]
    return item as Item
  })
}
