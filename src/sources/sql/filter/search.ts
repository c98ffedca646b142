import { demand } from '../../../contract/demand.ts'
import { mapLeavesInTurn } from '../../../contract/tree.ts'
import type { Spelling } from '../engines/spelling.ts'
import { marks } from '../statements/marks.ts'
import { outerTokens } from '../statements/scan.ts'
import type { Test } from './filter.ts'

/** Gives the SQL condition for a client's search, or undefined if its index cannot serve that text. */
export type Search = (
  text: string,
  bind: (value: unknown) => string,
) => string | undefined | PromiseLike<string | undefined>

/** The user's function can use its placeholders in any order, and twice. */
async function toTest(search: Search, text: string, spelling: Spelling): Promise<Test | undefined> {
  const { mark, fill } = marks<unknown>()
  const sql = await search(text, (value) => spelling.value?.(value, mark) ?? mark(value))
  if (sql === undefined) return undefined
  demand(typeof sql === 'string' && sql.trim(), "search's result", 'a SQL condition or undefined', sql)
  const list = asList(sql)
  return {
    op: 'sql',
    field: '',
    write: (bind) => fill(`(${sql}\n)`, bind),
    lookUp: list && { ...list, write: (bind) => fill(list.select, bind) },
  }
}

/** Most searches are of the form `id IN (SELECT …)` or `id IN (1, 2)`. */
function asList(sql: string): { fields: string[]; select: string; isDistinct?: true } | undefined {
  const [name = '', word = '', list = '', more] = outerTokens(sql).map(({ text }) => text)
  const field = /^(?:([a-z_]\w*)|"([^"]+)")$/i.exec(name)?.slice(1).join('')
  if (!field || word.toLowerCase() !== 'in' || !list.startsWith('(') || more) return undefined
  if (/^\(\s*(?:select|with)\b/i.test(list)) return { fields: [field], select: list.slice(1, -1) }
  if (!/^\(\s*(?:[1-9]\d*\s*,\s*)*[1-9]\d*\s*\)$/.test(list)) return undefined
  return {
    fields: [field],
    select: `SELECT value FROM json_each('[${[...new Set(list.match(/\d+/g))]}]')`,
    isDistinct: true,
  }
}

/** The filter, with the user's own condition for each search that has one. Their index has all the search fields. */
export const withSearches = (filter: readonly Test[], search: Search, spelling: Spelling): Promise<Test[]> =>
  mapLeavesInTurn(
    filter,
    async (one) =>
      (one.op === 'search' && !one.isPartial && (await toTest(search, one.value, spelling))) || one,
  )
