import { demand } from '../../contract/demand.ts'
import type { Dialect, Outcome, Target } from '../../contract/dialect.ts'
import type { Links, Page } from '../../contract/page.ts'
import { wrapCursor } from '../../http/cursor.ts'
import { escapeUrl } from '../../http/link.ts'
import type { RequestInput } from '../request/input.ts'

/** Where a link can lead: by a cursor, by an offset, or by either. The size goes with the offset. */
type Destination = [offset: number | undefined, cursor?: string | undefined, size?: number]

/** In step with this page, so that it is the page where following `next` ends. */
function lastOffset({ offset = 0, limit, total }: Outcome): number | undefined {
  return total ? Math.max(0, offset + Math.floor((total - 1 - offset) / limit) * limit) : undefined
}

function before({ items, offset, limit, prev }: Outcome, last: number | undefined): Destination {
  if (!offset) return [undefined, prev]
  const pastTheEnd = items.length === 0 && last !== undefined && last < offset
  if (pastTheEnd) return [last]
  // Shortened at the start, so that it does not overlap this page.
  return [Math.max(0, offset - limit), prev, Math.min(limit, offset)]
}

function after({ items, offset, limit, next, live }: Outcome, page: Page): Destination {
  // Only a follower of a live collection is sent to the place where it already is.
  if (live && items.length === 0) return [offset, next ?? page.cursor]
  if (offset === undefined || (next && items.length === 0)) return [undefined, next]
  // If more follows an empty page, the handler has dropped all of this page's items.
  return [offset + (items.length || limit), next]
}

/** The request's URL without its paging parameters, ready for new ones. */
function linkBase({ endpoint, path, query, settings: { linkPrefix } }: RequestInput): string {
  // As a relative link, "//host/path" would leave the endpoint.
  const start = linkPrefix === undefined ? endpoint : (linkPrefix + path).replace(/^\/\//, '/.//')
  return escapeUrl(`${start}?${query.others}`)
}

export function buildLinks(outcome: Outcome, page: Page, dialect: Dialect, input: RequestInput): Links {
  const { ask, limit } = outcome
  const { maxOffset, pagesBy, dialects } = input.settings
  const links: Links = {}
  if (limit === 0) return links
  const base = linkBase(input)

  /** The client's own dialect spells a link if it can; else the first one that can. */
  function spell(target: Target): string | null | undefined {
    let query = dialect.link?.(target, outcome, input)
    for (const other of dialects) if (query === undefined) query = other.link?.(target, outcome, input)
    return query
  }

  /** A cursor goes before an offset, unless the client asked by page number. */
  function queryFor(
    rel: keyof Links,
    [offset, cursor, size = limit]: Destination,
  ): string | null | undefined {
    const offsetWorks = offset !== undefined && pagesBy !== 'cursor'
    const byCursor = cursor && !(ask.page && offsetWorks)
    const query = byCursor ? spell({ rel, cursor: encodeURIComponent(wrapCursor(cursor)), limit }) : undefined
    if (query !== undefined) return query
    if (offsetWorks) return spell({ rel, offset, limit: size })
    // The start needs no position, so its link is a cursor link without the cursor.
    if (offset === 0) return spell({ rel, cursor: '<>', limit })?.replace(/[^&]*<>&?/, '')
    demand(!cursor || !pagesBy, 'dialects', 'able to link by cursor', cursor)
    return undefined
  }

  function add(rel: keyof Links, to: Destination): void {
    const query = queryFor(rel, to)
    if (query || (query === '' && pagesBy)) links[rel] = base + query
  }

  const last = lastOffset(outcome)
  add('first', [0])
  add('prev', before(outcome, last))
  if (outcome.hasMore || outcome.live) add('next', after(outcome, page))
  if (last !== undefined && last <= maxOffset && pagesBy !== 'cursor') add('last', [last])
  return links
}
