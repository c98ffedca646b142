import type { Ask, Dialect, Given, Input, Outcome, Target } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'
import type { QueryInput } from '../core/settings.ts'

/** The names that a vocabulary has for each thing. Links use the client's spelling, else the first. */
export interface Names {
  offset: readonly string[]
  /** The size that goes with an offset or a cursor. */
  limit: readonly string[]
  page: readonly string[]
  /** The size that goes with a page number. */
  pageSize: readonly string[]
  cursor: readonly string[]
}

export function pageIndex(page: Given<number> | undefined, first: number): Given<number> | undefined {
  if (page && page.value < first)
    throw invalid(page.name, `${first} or more: pages start at ${first}`, page.value)
  return page && { name: page.name, value: page.value - first }
}

/** The name that the client used, if it is one of these. */
const usedName = (names: readonly string[], used: Given<unknown> | undefined): string | undefined =>
  used && names.includes(used.name) ? used.name : undefined

/** A dialect that is no more than names for query parameters. `firstPage` overrides the option. */
export function named(
  given: Partial<Names>,
  firstPage?: number,
): Required<Pick<Dialect, 'params' | 'readQuery' | 'link'>> {
  const names: Names = { offset: [], limit: [], page: [], pageSize: [], cursor: [], ...given }
  const sizes = [...names.limit, ...names.pageSize]
  const params = Object.values(names).flat()
  const keys = params.map((name) => name.toLowerCase())
  const firstPageOf = (input: Input): number => firstPage ?? input.settings.firstPage

  /** A size such as `per_page` suggests page numbers, unless they would lead away from cursors. */
  function prefersPages({ ask, next }: Outcome): boolean {
    if (ask.page || !names.offset[0]) return true
    return !!ask.limit && names.pageSize.includes(ask.limit.name) && !(ask.offset ?? ask.cursor ?? next)
  }

  /** Beside a position of this dialect the size may be another's, as in `page=2&pageSize=10`. */
  function usedSize({ offset, page, cursor, limit }: Ask, input: Input): string | undefined {
    const borrowed =
      limit && usedName(params, page ?? offset ?? cursor) && (input as QueryInput).all([limit.name])[0]
    return borrowed && Number(borrowed.value) === limit.value ? limit.name : usedName(sizes, limit)
  }

  return {
    params,

    readQuery(input: Input): Ask | undefined {
      if (!input.has(keys)) return undefined
      const offset = input.integer(names.offset)
      const page = pageIndex(input.integer(names.page, firstPageOf(input)), firstPageOf(input))
      const cursor = input.text(names.cursor)
      const limit = input.integer(sizes)
      return { offset, page, cursor, limit }
    },

    link({ offset, cursor, limit }: Target, outcome: Outcome, input: Input): string | undefined {
      const { ask } = outcome
      const spell = (
        name: string | undefined,
        value: string | number,
        usualSize?: string,
      ): string | undefined => {
        const size = usedSize(ask, input) ?? usualSize ?? sizes[0]
        return name && size && `${name}=${value}&${size}=${limit}`
      }
      if (offset === undefined) return spell(usedName(names.cursor, ask.cursor) ?? names.cursor[0], cursor)
      if (offset % limit === 0 && prefersPages(outcome)) {
        const number = offset / limit + firstPageOf(input)
        return spell(usedName(names.page, ask.page) ?? names.page[0], number, names.pageSize[0])
      }
      return spell(usedName(names.offset, ask.offset) ?? names.offset[0], offset)
    },
  }
}
