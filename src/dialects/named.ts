import type { Ask, Dialect, Given, Input, Outcome, Target } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'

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

/** A link's parameters. The position has the name that the client used, else the first of `names`. */
function spell(
  names: readonly string[],
  used: Given<unknown> | undefined,
  position: string | number,
  sizeName: string | undefined,
  size: number,
): string | undefined {
  const name = usedName(names, used) ?? names[0]
  return name && sizeName && `${name}=${position}&${sizeName}=${size}`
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
  const firstPageOf = (input: Input): number => firstPage ?? input.settings.firstPage

  /** A size such as `per_page` suggests page numbers, unless they would lead away from cursors. */
  function prefersPages({ ask, next }: Outcome): unknown {
    return (
      ask.page ||
      !names.offset[0] ||
      (!(ask.offset ?? ask.cursor ?? next) && usedName(names.pageSize, ask.limit))
    )
  }

  /** Beside a position of this dialect the size may be another's, as in `page=2&pageSize=10`. */
  function usedSize({ offset, page, cursor, limit }: Ask, input: Input): string | undefined {
    if (!limit || sizes.includes(limit.name)) return limit?.name
    const borrowed = usedName(params, page ?? offset ?? cursor) && input.all([limit.name])[0]
    return borrowed && Number(borrowed.value) === limit.value ? limit.name : undefined
  }

  return {
    params,

    readQuery(input: Input): Ask | undefined {
      if (!input.has(keys)) return undefined
      const first = firstPageOf(input)
      return {
        offset: input.integer(names.offset),
        page: pageIndex(input.integer(names.page, first), first),
        cursor: input.text(names.cursor),
        limit: input.integer(sizes),
      }
    },

    link({ offset, cursor, limit }: Target, outcome: Outcome, input: Input): string | undefined {
      const { ask } = outcome
      const byPage = offset !== undefined && offset % limit === 0 && prefersPages(outcome)
      const size = usedSize(ask, input) ?? (byPage ? names.pageSize[0] : undefined) ?? sizes[0]
      if (offset === undefined) return spell(names.cursor, ask.cursor, cursor, size, limit)
      if (byPage) return spell(names.page, ask.page, offset / limit + firstPageOf(input), size, limit)
      return spell(names.offset, ask.offset, offset, size, limit)
    },
  }
}
