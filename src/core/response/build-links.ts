import { demand } from '../../contract/demand.ts'
import type { Dialect, Outcome } from '../../contract/dialect.ts'
import type { Links, Page } from '../../contract/page.ts'
import { wrapCursor } from '../../http/cursor.ts'
import { escapeUrl } from '../../http/link.ts'
import type { HandlerOutcome } from '../handler/to-outcome.ts'
import type { RequestInput } from '../request/input.ts'
import { spellLink } from '../spell-link.ts'

/** Where a link can lead: by a cursor, by an offset, or by either. */
interface Destination {
  rel: keyof Links
  offset: number | undefined
  cursor: string | undefined
  /** The size that goes with the offset. */
  size: number
}

export function buildLinks(
  outcome: HandlerOutcome,
  page: Page,
  dialect: Dialect,
  input: RequestInput,
): Links {
  const links: Links = {}
  if (outcome.limit === 0) return links
  const base = linkBase(input)
  for (const destination of destinationsOf(outcome, page, input)) {
    const query = queryFor(destination, outcome, dialect, input)
    if (query || (query === '' && input.settings.pagesBy)) links[destination.rel] = base + query
  }
  return links
}

/** The request's URL without its paging parameters, ready for new ones. */
function linkBase({ endpoint, path, query, settings: { linkPrefix } }: RequestInput): string {
  // As a relative link, "//host/path" would leave the endpoint.
  const start = linkPrefix === undefined ? endpoint : (linkPrefix + path).replace(/^\/\//, '/.//')
  return escapeUrl(`${start}?${query.others}`)
}

function destinationsOf(outcome: HandlerOutcome, page: Page, { settings }: RequestInput): Destination[] {
  const { limit, hasMore, live } = outcome
  const last = lastOffset(outcome)
  const destinations = [atOffset('first', 0, limit), before(outcome, last)]
  if (hasMore || live) destinations.push(after(outcome, page))
  const deepest = settings.pagesBy === 'cursor' ? -1 : Math.min(settings.maxOffset, outcome.maxOffset)
  if (last !== undefined && last <= deepest) destinations.push(atOffset('last', last, limit))
  else if (outcome.last && !live)
    destinations.push({ rel: 'last', offset: undefined, cursor: outcome.last, size: limit })
  return destinations
}

const atOffset = (rel: keyof Links, offset: number, size: number): Destination => ({
  rel,
  offset,
  cursor: undefined,
  size,
})

/** In step with this page, so that it is the page where following `next` ends. */
function lastOffset({ offset = 0, limit, total }: Outcome): number | undefined {
  return total ? Math.max(0, offset + Math.floor((total - 1 - offset) / limit) * limit) : undefined
}

function before({ items, offset, limit, prev }: Outcome, last: number | undefined): Destination {
  if (!offset) return { rel: 'prev', offset: undefined, cursor: prev, size: limit }
  const isPastTheEnd = items.length === 0 && last !== undefined && last < offset
  if (isPastTheEnd) return atOffset('prev', last, limit)
  // Shortened at the start, so that it does not overlap this page.
  return { rel: 'prev', offset: Math.max(0, offset - limit), cursor: prev, size: Math.min(limit, offset) }
}

function after(outcome: HandlerOutcome, page: Page): Destination {
  const { items, offset, limit, next, live } = outcome
  // The collection is empty. By the time of the next request, its last page may not be its first.
  if (outcome.last && items.length === 0 && !next) return atOffset('next', 0, limit)
  // Only a follower of a live collection is sent to the place where it already is.
  if (live && items.length === 0) return { rel: 'next', offset, cursor: next ?? page.cursor, size: limit }
  return { rel: 'next', offset: nextOffset(outcome), cursor: next, size: limit }
}

function nextOffset({ items, offset, limit, next }: Outcome): number | undefined {
  if (offset === undefined) return undefined
  if (items.length > 0) return offset + items.length
  // More follows an empty page, so the handler has dropped all of this page's items.
  return next ? undefined : offset + limit
}

/** A cursor goes before an offset, unless the client asked by page number. */
function queryFor(
  { rel, offset, cursor, size }: Destination,
  outcome: Outcome,
  dialect: Dialect,
  input: RequestInput,
): string | null | undefined {
  const { ask, limit } = outcome
  const { pagesBy } = input.settings
  const offsetWorks = offset !== undefined && pagesBy !== 'cursor'
  if (cursor && !(ask.page && offsetWorks)) {
    const target = { rel, cursor: encodeURIComponent(wrapCursor(cursor)), limit }
    const query = spellLink(target, outcome, dialect, input)
    if (query !== undefined) return query
  }
  if (offsetWorks) return spellLink({ rel, offset, limit: size }, outcome, dialect, input)
  // The start needs no position. Its link is a cursor link, less the parameter that holds a stand-in for the cursor.
  if (offset === 0)
    return spellLink({ rel, cursor: '<>', limit }, outcome, dialect, input)?.replace(/[^&]*<>&?/, '')
  demand(!cursor || !pagesBy, 'dialects', 'able to link by cursor', cursor)
  return undefined
}
