import { demand } from '../../../contract/demand.ts'
import { mapLeavesInTurn } from '../../../contract/tree.ts'
import type { Test } from './where.ts'

/** Gives the SQL condition for a client's search, or undefined if its index cannot serve that text. */
export type Search = (
  text: string,
  bind: (value: unknown) => string,
) => string | undefined | PromiseLike<string | undefined>

/** A NUL marks each placeholder, since SQL cannot hold one. So a placeholder can be used in any order, and twice. */
async function toTest(search: Search, text: string): Promise<Test | undefined> {
  const values: unknown[] = []
  const sql = await search(text, (value) => `\0${values.push(value) - 1}\0`)
  if (sql === undefined) return undefined
  demand(typeof sql === 'string' && sql.trim(), "search's result", 'a SQL condition or undefined', sql)
  return {
    op: 'sql',
    field: '',
    write: (bind) =>
      `(${sql
        .split('\0')
        .map((part, at) => (at % 2 ? bind(values[Number(part)]) : part))
        .join('')}\n)`,
  }
}

/** The filter, with the user's own condition for each search that has one. */
export const withSearches = (filter: readonly Test[], search: Search): Promise<Test[]> =>
  mapLeavesInTurn(filter, async (one) => (one.op === 'search' && (await toTest(search, one.value))) || one)
