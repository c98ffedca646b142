import type { Links } from '../contract/page.ts'
import { PageError } from './error.ts'
import { parseContentRange, parseLinkHeader, toCount } from './headers.ts'

export interface ClientPage<Item = unknown> {
  items: Item[]
  total: number | undefined
  /** The position of the first item, if the server gave it. */
  offset: number | undefined
  /** Absolute URLs. */
  links: Links
  /** Its body has been read. */
  response: Response
}

type Members = Record<string, unknown>

const members = (value: unknown): Members => (value && typeof value === 'object' ? (value as Members) : {})

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** From problem+json, or from OData's error body. */
function refusal(body: Members, response: Response): PageError {
  const { code, detail, title, message } = { ...body, ...members(body.error) }
  const text = [detail, members(message).value, message, title].find((value) => typeof value === 'string')
  return new PageError(
    typeof code === 'string' ? code : 'http_error',
    text ?? `The server answered ${response.status}.`,
    response,
  )
}

function itemsOf(body: unknown): unknown {
  const { items, value, d, data } = members(body)
  const known = [body, items, value, members(d).results, data].find(Array.isArray)
  const arrays = known ? [known] : Object.values(members(body)).filter(Array.isArray)
  return arrays.length === 1 ? arrays[0] : undefined
}

function linksOf(body: Members, response: Response, base: string): Links {
  const header = parseLinkHeader(response.headers.get('link') ?? '')
  const inBody: Members = { next: body['@odata.nextLink'] ?? members(body.d).__next, ...members(body.links) }
  const links: Links = {}
  for (const rel of ['first', 'prev', 'next', 'last'] as const) {
    const link = header.get(rel) ?? members(inBody[rel]).href ?? inBody[rel]
    if (typeof link !== 'string' || !link) continue
    const url = URL.canParse(link, base) ? new URL(link, base).href : ''
    if (/^https?:/.test(url)) links[rel] = url
    else throw new PageError('invalid_link', `The ${rel} link is not an http(s) URL.`, response)
  }
  return links
}

/** Reads any of the usual shapes of page. A 416 is a page with no items. */
export async function readPage(response: Response, url: string): Promise<ClientPage> {
  const parsed = parseJson(await response.text())
  const body = members(parsed)
  const pastTheEnd = response.status === 416 && body.code !== 'total_unknown'
  if (!response.ok && !pastTheEnd) throw refusal(body, response)
  const items = pastTheEnd || response.status === 204 ? [] : itemsOf(parsed)
  if (!Array.isArray(items))
    throw new PageError('invalid_body', 'The body is not JSON with an array of items.', response)

  const range = parseContentRange(response.headers.get('content-range'))
  const totals = [
    range?.total,
    response.headers.get('x-total-count'),
    body.total,
    body['@odata.count'],
    members(body.d).__count,
    members(body.meta).total,
    // Only beside `offset` is `count` known to be the total and not the size of this page.
    'offset' in body ? body.count : body.Count,
  ]
  return {
    items,
    total: totals.map(toCount).find((total) => total !== undefined),
    offset: range?.first ?? toCount(body.offset),
    links: linksOf(body, response, response.url || url),
    response,
  }
}
