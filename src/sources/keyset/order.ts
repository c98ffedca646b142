import { demand } from '../../contract/demand.ts'
import type { Page, Sort } from '../../contract/page.ts'

export const isName = (name: unknown): boolean =>
  typeof name === 'string' && name !== '' && !name.includes('\0')

export function keyColumns(key: string | readonly string[]): string[] {
  const keys = [...new Set([key].flat())]
  demand(keys.length > 0 && keys.every(isName), 'key', 'a column name or a list of them', key)
  return keys
}

/** The client's sort, or else the one that the user has given as `orderBy`. */
export const sortFor = ({ sort }: Page, orderBy: readonly Sort[] = []): readonly Sort[] =>
  sort.length > 0 ? sort : orderBy

export interface Order {
  /** The whole order: the sort, then the key columns that it lacks. */
  terms: readonly Sort[]
  /** The key columns alone. */
  key: readonly Sort[]
}

/** Whether a source sorts NULL after every value, ascending. */
interface Nulls {
  nullsLast: boolean
}

/** Where a term's NULLs go. */
export function nullsOf({ direction, nulls }: Sort, engine: Nulls): 'first' | 'last' {
  return nulls ?? ((direction === 'asc') === engine.nullsLast ? 'last' : 'first')
}

/** A term says where its NULLs go only if the engine would not put them there anyway. */
function normal({ field, direction, nulls }: Sort, engine: Nulls | undefined): Sort {
  const usual = { field, direction }
  return !nulls || (engine && nulls === nullsOf(usual, engine)) ? usual : { field, direction, nulls }
}

export function resolveOrder(sort: readonly Sort[], key: string | readonly string[], engine?: Nulls): Order {
  const keys = keyColumns(key)
  const isTerm = (term: Sort): boolean =>
    isName(term?.field) &&
    ['asc', 'desc'].includes(term.direction) &&
    [undefined, 'first', 'last'].includes(term.nulls)
  demand(
    Array.isArray(sort) && sort.every(isTerm),
    'orderBy',
    "a list of { field, direction: 'asc' | 'desc', nulls?: 'first' | 'last' }",
    sort,
  )

  // An index ends with the key, ascending. A sort that only descends reads an ordinary index
  // backwards, key included; a mixed one needs an index of its own, and reads that forwards.
  const direction = sort.length > 0 && sort.every((term) => term.direction === 'desc') ? 'desc' : 'asc'
  const terms: Sort[] = []
  const has = (field: string): boolean => terms.some((term) => term.field === field)
  for (const term of [...sort, ...keys.map((field): Sort => ({ field, direction }))]) {
    if (!has(term.field)) terms.push(normal(term, engine))
  }
  return { terms, key: terms.filter((term) => keys.includes(term.field)) }
}

export function reverse(terms: readonly Sort[]): Sort[] {
  return terms.map(({ field, direction, nulls }) => ({
    field,
    direction: direction === 'asc' ? 'desc' : 'asc',
    nulls: nulls && (nulls === 'first' ? 'last' : 'first'),
  }))
}

/** The order in which rows are read, from either end. */
export const inDirection = (terms: readonly Sort[], backwards: boolean): readonly Sort[] =>
  backwards ? reverse(terms) : terms
