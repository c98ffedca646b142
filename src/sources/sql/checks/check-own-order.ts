import { demand } from '../../../contract/demand.ts'
import type { Sort } from '../../../contract/page.ts'
import { nullsOf } from '../../keyset/order.ts'
import type { SqlOptions } from '../options.ts'
import type { Job } from '../plan/job.ts'
import { outerTokens, withoutSemicolon } from '../statements/scan.ts'

const TERM = /^(.*?)(?: (asc|desc))?(?: nulls (first|last))?$/s
const PICKS_ROWS = ['limit', 'offset', 'fetch']

const unquote = (text: string): string => text.replace(/^["`[](.*)["`\]]$/s, '$1')

/** Splits tokens at their commas. */
function listOf(words: readonly string[]): string[] {
  const items: string[][] = [[]]
  for (const word of words) {
    if (word === ',') items.push([])
    else items.at(-1)?.push(unquote(word))
  }
  return items.map((item) => item.join(' '))
}

const unqualified = (expression: string): string => expression.replace(/\S+ \. /g, '')

/** The name that the result has for an expression: by its position, by its alias, or its own. */
function nameOf(expression: string, selected: readonly string[], columns: readonly string[]): string {
  if (/^\d+$/.test(expression)) return columns[Number(expression) - 1]?.toLowerCase() ?? ''
  const aliased = selected.find((item) => item.startsWith(`${expression} `))
  const alias = aliased?.slice(expression.length).match(/^ (?:as )?(\S+)$/)?.[1]
  return alias ?? unqualified(expression)
}

/** The same, where the columns were named by position. */
function givenNameOf(expression: string, selected: readonly string[], names: readonly string[]): string {
  const at = selected.findIndex(
    (item) => [expression, unqualified(expression)].includes(item) || item.endsWith(` as ${expression}`),
  )
  return names[at]?.toLowerCase() ?? ''
}

/**
 * Paging gives the query an order, which replaces any that it ends in. That would go unnoticed, so it is
 * refused unless the two agree. An ORDER BY that picks rows, for a LIMIT or DISTINCT ON, is left alone.
 */
export function checkOwnOrder(
  { page, order, driver }: Job,
  options: SqlOptions,
  columns: readonly string[],
): void {
  const isSorted = page.sort.length > 0 || options.orderBy?.length
  if (isSorted || !/\border\b/i.test(options.sql)) return
  const { engine, names } = driver
  const { terms } = order
  const sql = withoutSemicolon(options.sql, engine.spelling.token)
  const words = outerTokens(sql, engine.spelling.token).map(({ text }) => text.toLowerCase())
  const pair = (one: string, other: string): number =>
    words.findIndex((word, at) => word === one && words[at + 1] === other)
  const start = pair('order', 'by')
  const clause = words.slice(start + 2)
  if (start < 0 || pair('distinct', 'on') >= 0 || clause.some((word) => PICKS_ROWS.includes(word))) return

  const selected = listOf(
    words.slice(words.indexOf('select') + 1, words.indexOf('from')).filter((word) => word !== 'distinct'),
  )
  const agrees = listOf(clause)
    .slice(0, terms.length)
    .every((text, index) => {
      const term = terms[index] as Sort
      const [, expression = '', direction = 'asc', nulls] = TERM.exec(text) as RegExpExecArray
      const name = names ? givenNameOf(expression, selected, names) : nameOf(expression, selected, columns)
      return (
        name === term.field.toLowerCase() &&
        direction === term.direction &&
        nullsOf({ ...term, nulls: nulls as Sort['nulls'] }, engine) === nullsOf(term, engine)
      )
    })
  const rule = 'left out: paging replaces it, so give the order in the orderBy option'
  demand(agrees, 'the ORDER BY at the end of the query', rule, listOf(clause).join(', '))
}
