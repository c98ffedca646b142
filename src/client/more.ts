// Whether a server says that more items follow a page that has no next link.
import { type Fields, valuesAt } from './body.ts'
import { toCount } from './headers.ts'

const MORE = '(?:has|is)?(?:more|next|truncated)(?:page|pages|items|results|available)?|moreitemsremaining'
const DONE = '(?:is)?last(?:page)?|listcomplete|done|endofstream'
const TOKEN =
  '(?:odata)?next(?:page|records)?\\.?(?:token|cursor|key|marker|offset|number|start|id|after|url|uri|link|href|continuationtoken)?' +
  '|cursor|(?<!cursors\\.)after|continuation(?:token)?|pagetoken|lastevaluatedkey|bookmark'
const PAGE = 'page|currentpage|pagenumber'
const PAGE_COUNT = 'totalpages|pagecount|pages|lastpage|numpages|nbpages'
const NEXT_HEADERS = ['x-next-page', 'x-next-cursor', 'next-range', 'x-ms-continuation']

const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean'

const countAt = (fields: Fields, pattern: string): number | undefined =>
  valuesAt(fields, pattern)
    .map(toCount)
    .find((count) => count !== undefined)

function byFlag(fields: Fields): boolean | undefined {
  const done = valuesAt(fields, DONE).find(isBoolean)
  return valuesAt(fields, MORE).find(isBoolean) ?? (done === undefined ? undefined : !done)
}

function byToken(fields: Fields, { headers }: Response): boolean | undefined {
  const tokens = [...valuesAt(fields, TOKEN), ...NEXT_HEADERS.flatMap((name) => headers.get(name) ?? [])]
  return tokens.length > 0 ? tokens.some((token) => !!token && token !== '0') : undefined
}

function byPageCount(fields: Fields): boolean | undefined {
  const [page, count] = [countAt(fields, PAGE), countAt(fields, PAGE_COUNT)]
  return page === undefined || count === undefined ? undefined : page < count
}

/** Undefined if the server does not say. A flag outranks a token, which some give on the last page too. */
export function saysMore(fields: Fields, response: Response): boolean | undefined {
  // OData leaves out the next link at the end, and when `$top` is satisfied.
  const odata = valuesAt(fields, 'odata(?:context|count)|d\\.count').length > 0 ? false : undefined
  return byFlag(fields) ?? byToken(fields, response) ?? byPageCount(fields) ?? odata
}

const integerIn = (url: URL, pattern: RegExp): [string, number | undefined] | undefined =>
  [...url.searchParams]
    .filter(([name]) => pattern.test(name))
    .map(([name, value]): [string, number | undefined] => [name, toCount(value)])[0]

const PAGE_PARAM = /^_?page(?:_?no|_?number|\[number\])?$/i

/** The URL of the next page, where the server gives only its number, as json-server 1 does. */
export function byPageNumber(fields: Fields, from: string): string | undefined {
  const url = new URL(from)
  const [name, page] = integerIn(url, PAGE_PARAM) ?? []
  if (!name || page === undefined || countAt(fields, 'next(?:page)?') !== page + 1) return undefined
  url.searchParams.set(name, `${page + 1}`)
  return url.href
}

/** How many items a URL skips, as far as it shows. */
export function skippedBy(from: string): number {
  const url = new URL(from)
  const [, page = 1] = integerIn(url, PAGE_PARAM) ?? []
  const [, size = 0] = integerIn(url, /^_?(?:limit|per_?page|page_?size|size|page\[size\])$/i) ?? []
  return integerIn(url, /^(?:offset|_start|\$?skip|page\[offset\])$/i)?.[1] ?? Math.max(0, page - 1) * size
}
