import { demand } from '../../contract/demand.ts'
import type { Dialect, Outcome, Target } from '../../contract/dialect.ts'
import type { Links, Page } from '../../contract/page.ts'
import { wrapCursor } from '../../http/cursor.ts'
import { escapeUrl } from '../../http/link.ts'
import type { RequestInput } from '../request/input.ts'

/** Where a link can lead: by a cursor, by an offset, or by either. */
interface Destination {
  offset: number | undefined
  cursor: string | undefined
  /** The size that goes with the offset. */
  limit: number
}

const atOffset = (offset: number, limit: number): Destination => ({ offset, cursor: undefined, limit })

/** In step with this page, so that it is the page where following `next` ends. */
function lastOffset({ offset = 0, limit, total }: Outcome): number | undefined {
  return total ? Math.max(0, offset + Math.floor((total - 1 - offset) / limit) * limit) : undefined
}

function before({ items, offset, limit, prev }: Outcome, last: number | undefined): Destination {
  if (!offset) return { offset: undefined, cursor: prev, limit }
  const pastTheEnd = items.length === 0 && last !== undefined && last < offset
  if (pastTheEnd) return atOffset(last, limit)
  // Shortened at the start, so that it does not overlap this page.
  return { offset: Math.max(0, offset - limit), cursor: prev, limit: Math.min(limit, offset) }
}

function after({ items, offset, limit, next, live }: Outcome, page: Page): Destination {
  if (items.length > 0)
    return { offset: offset === undefined ? undefined : offset + items.length, cursor: next, limit }
  // Only a follower of a live collection is sent to the place where it already is.
  if (live) return { offset, cursor: next ?? page.cursor, limit }
  // More follows an empty page, so the handler has dropped all of this page's items.
  return { offset: next || offset === undefined ? undefined : offset + limit, cursor: next, limit }
}

/** The request's URL without its paging parameters, ready for new ones. */
function linkBase({ endpoint, path, query, settings: { linkPrefix } }: RequestInput): string {
  // As a relative link, "//host/path" would leave the endpoint.
  const start = linkPrefix === undefined ? endpoint : (linkPrefix + path).replace(/^\/\//, '/.//')
  return escapeUrl(`${start}?${query.others}`)
}

/** The client's own dialect spells a link if it can; else the first one that can. */
function spell(
  target: Target,
  outcome: Outcome,
  own: Dialect,
  input: RequestInput,
): string | null | undefined {
  let query = own.link?.(target, outcome, input)
  for (const dialect of input.settings.dialects) {
    if (query !== undefined) break
    query = dialect.link?.(target, outcome, input)
  }
  return query
}

export function buildLinks(outcome: Outcome, page: Page, dialect: Dialect, input: RequestInput): Links {
  const { ask, limit } = outcome
  const { maxOffset, pagesBy } = input.settings
  const links: Links = {}
  if (limit === 0) return links
  const base = linkBase(input)

  /** A cursor goes before an offset, unless the client asked by page number. */
  function queryFor(
    rel: keyof Links,
    { offset, cursor, limit: size }: Destination,
  ): string | null | undefined {
    const byCursor = (cursor: string): string | null | undefined =>
      spell({ rel, cursor, limit }, outcome, dialect, input)
    const offsetWorks = offset !== undefined && pagesBy !== 'cursor'
    const query =
      cursor && !(ask.page && offsetWorks) ? byCursor(encodeURIComponent(wrapCursor(cursor))) : undefined
    if (query !== undefined) return query
    if (offsetWorks) return spell({ rel, offset, limit: size }, outcome, dialect, input)
    // The start needs no position, so its link is a cursor link without the cursor.
    if (offset === 0) return byCursor('<>')?.replace(/[^&]*<>&?/, '')
    demand(!cursor || !pagesBy, 'dialects', 'able to link by cursor', cursor)
    return undefined
  }

  function add(rel: keyof Links, to: Destination): void {
    const query = queryFor(rel, to)
    if (query || (query === '' && pagesBy)) links[rel] = base + query
  }

  const last = lastOffset(outcome)
  add('first', atOffset(0, limit))
  add('prev', before(outcome, last))
  if (outcome.hasMore || outcome.live) add('next', after(outcome, page))
  if (last !== undefined && last <= maxOffset && pagesBy !== 'cursor') add('last', atOffset(last, limit))
  return links
}
