import type { Ask, Given } from '../../contract/dialect.ts'
import { conflict, invalid, PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import type { RequestInput } from './input.ts'

/** The one sort that all of the client's spellings mean. */
export function chooseSort(ask: Ask, input: RequestInput): Sort[] {
  const { sortable, readSorts } = input.settings
  if (!sortable) {
    // An ask with a filter is the whole request, so no parameter is left for the handler to sort by.
    if (ask.filter && ask.sort?.value.length)
      throw new PaginationError('invalid_sort', 'This collection cannot be sorted.')
    return []
  }
  const [first, ...others] = ask.sort ? [ask.sort] : readSorts(input)
  if (!first) return []
  const sort = allow(first, sortable)
  const differing = others.find((other) => JSON.stringify(allow(other, sortable)) !== JSON.stringify(sort))
  if (differing) throw conflict(first.name, differing.name)
  return sort
}

/** The sort with each field as `sortable` spells it, and none twice. */
function allow({ name, value }: Given<readonly Sort[]>, sortable: readonly string[]): Sort[] {
  const sort: Sort[] = []
  for (const { field: asked, direction, nulls } of value) {
    const field = sortable.includes(asked)
      ? asked
      : sortable.find((field) => field.toLowerCase() === asked.toLowerCase())
    if (!field)
      throw invalid(name, `one of the sortable fields (${sortable.join(', ')})`, asked, 'invalid_sort')
    if (sort.some((other) => other.field === field)) continue
    sort.push(nulls ? { field, direction, nulls } : { field, direction })
  }
  return sort
}
