import type { Ask, Dialect, Given, Input, Outcome, Target } from '../core/dialect.ts'
import { invalid } from '../core/error.ts'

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

/** A dialect that is no more than names for query parameters. `firstPage` overrides the option. */
export function named(
  given: Partial<Names>,
  firstPage?: number,
): Required<Pick<Dialect, 'params' | 'readQuery' | 'link'>> {
  const names: Names = { offset: [], limit: [], page: [], pageSize: [], cursor: [], ...given }
  const sizes = [...names.limit, ...names.pageSize]
  const params = Object.values(names).flat()
  const keys = params.map((name) => name.toLowerCase())
  const pick = (
    own: readonly string[],
    used: Given<unknown> | undefined,
    usual = own[0],
  ): string | undefined => (used && own.includes(used.name) ? used.name : usual)

  return {
    params,

    readQuery(input: Input): Ask | undefined {
      if (!input.has(keys)) return undefined
      const offset = input.integer(names.offset)
      const page = pageIndex(input.integer(names.page), firstPage ?? input.settings.firstPage)
      const cursor = input.text(names.cursor)
      const limit = input.integer(sizes)
      return { offset, page, cursor, limit }
    },

    link({ offset, cursor, limit }: Target, { ask, next }: Outcome, input: Input): string | undefined {
      // A size such as `per_page` suggests page numbers, unless they would lead away from cursors.
      const suggested =
        ask.limit && names.pageSize.includes(ask.limit.name) && !(ask.offset ?? ask.cursor ?? next)
      const byPage =
        (ask.page || suggested || !names.offset[0]) && offset !== undefined && offset % limit === 0
      const position = byPage
        ? pick(names.page, ask.page)
        : cursor
          ? pick(names.cursor, ask.cursor)
          : pick(names.offset, ask.offset)
      const size = pick(sizes, ask.limit, (byPage && names.pageSize[0]) || sizes[0])
      if (!position || !size) return undefined
      const value = byPage ? offset / limit + (firstPage ?? input.settings.firstPage) : (cursor ?? offset)
      return `${position}=${value}&${size}=${limit}`
    },
  }
}
