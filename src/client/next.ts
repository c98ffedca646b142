import type { ClientInit } from './endpoint.ts'
import { PageError } from './error.ts'
import { resolveLink } from './links.ts'
import { byPageNumber, saysMore } from './more.ts'
import type { Fetched } from './page.ts'

/** Undefined if nothing says where the next page is. Null if the caller says that there is none. */
export function nextUrl(
  { url, body, fields, links, response }: Fetched,
  { nextPage }: ClientInit,
): string | null | undefined {
  const own = nextPage?.(body, new URL(url), response)
  if (own === null) return null
  if (!own) return links.next ?? byPageNumber(fields, url)
  const resolved = resolveLink(own, url)
  if (!resolved) throw new PageError('invalid_link', 'nextPage gave no http(s) URL.', response)
  return resolved
}

/** Whether more may follow a page that has no next link. `reached` is the offset after its last item. */
export function mayContinue(
  { fields, links, response, items, offset, total }: Fetched,
  reached: number,
): boolean {
  const said = saysMore(fields, response)
  if (said !== undefined) return said
  // A server that gives other links would have given this one.
  if (Object.keys(links).length > 0 || items.length === 0) return false
  return total === undefined ? offset !== undefined : reached < total
}

export function rowsRemain(
  { response }: Fetched,
  why = 'gives no link to them. Say how to get them, with the nextPage option',
): PageError {
  return new PageError('rows_remain', `Rows remain, but the server ${why}.`, response)
}
