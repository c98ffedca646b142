import { wrapCursor } from '../http/cursor.ts'
import { escapeUrl } from '../http/link.ts'
import type { Outcome, Target } from './dialect.ts'
import type { RequestInput } from './input.ts'
import type { Links, Page } from './page.ts'

/** The request's URL without its paging parameters, ready for new ones. */
function linkBase({ endpoint, path, query, settings: { linkPrefix } }: RequestInput): string {
  // As a relative link, "//host/path" would leave the endpoint.
  const start = linkPrefix === undefined ? endpoint : (linkPrefix + path).replace(/^\/\//, '/.//')
  return escapeUrl(`${start}?${query.others}`)
}

/** The client's own dialect spells a link if it can; else the first one that can. */
function spell(target: Target, outcome: Outcome, input: RequestInput): string | null | undefined {
  let query = input.dialect.link?.(target, outcome, input)
  for (const dialect of input.settings.dialects) {
    if (query !== undefined) break
    query = dialect.link?.(target, outcome, input)
  }
  return query
}

export function buildLinks(outcome: Outcome, page: Page, input: RequestInput): Links {
  const { ask, items, offset, limit, total, live } = outcome
  const links: Links = {}
  if (limit === 0) return links
  const base = linkBase(input)

  const add = (rel: keyof Links, to: number | undefined, cursor?: string, size = limit): void => {
    let query: string | null | undefined
    if (cursor && !(ask.page && to !== undefined)) {
      query = spell({ rel, cursor: encodeURIComponent(wrapCursor(cursor)), limit }, outcome, input)
    }
    if (query === undefined && to !== undefined)
      query = spell({ rel, offset: to, limit: size }, outcome, input)
    if (query) links[rel] = base + query
  }

  // In step with this page, so that it is the page where following `next` ends.
  const from = offset ?? 0
  const last = total ? Math.max(0, from + Math.floor((total - 1 - from) / limit) * limit) : undefined

  add('first', 0)
  if (!offset) add('prev', undefined, outcome.prev)
  else if (items.length === 0 && last !== undefined && last < offset) add('prev', last)
  // Shortened at the start, so that it does not overlap this page.
  else add('prev', Math.max(0, offset - limit), outcome.prev, Math.min(limit, offset))
  if (outcome.hasMore || live) {
    // Only a follower of a live collection is sent to the place where it already is.
    const moves = items.length > 0
    const to = offset !== undefined && (moves || live) ? offset + items.length : undefined
    add('next', to, outcome.next ?? (live && !moves ? page.cursor : undefined))
  }
  if (last !== undefined && last <= input.settings.maxOffset) add('last', last)
  return links
}
