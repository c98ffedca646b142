import type { Links } from '../contract/page.ts'
import type { Fields, Members } from './body.ts'
import { fieldsOf, findItems, members, valuesAt } from './body.ts'
import { PageError } from './error.ts'
import { parseContentRange, toCount } from './headers.ts'
import { linksOf } from './links.ts'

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

/** A page, and what a walk needs to know besides. */
export interface Fetched<Item = unknown> extends ClientPage<Item> {
  /** Where it came from, after any redirects. */
  url: string
  body: unknown
  fields: Fields
  /** The name of the body's array of items. */
  holder: string | undefined
}

export function toClientPage<Item>({ items, total, offset, links, response }: Fetched): ClientPage<Item> {
  return { items: items as Item[], total, offset, links, response }
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** From problem+json, or from the error body of OData, JSON:API or GraphQL. */
function refusal(body: Members, response: Response): PageError {
  const cause = body.error ?? members(body.errors)[0]
  const { code, detail, title, message } = {
    ...members(members(body.errors)[0]),
    ...body,
    ...members(body.error),
  }
  const text = [detail, members(message).value, message, title, cause].find(
    (value) => typeof value === 'string',
  )
  return new PageError(
    typeof code === 'string' ? code : 'http_error',
    text ?? `The server answered ${response.status}${response.ok ? ' with an error' : ''}.`,
    response,
  )
}

const TOTAL =
  'total(?:count|items|elements|results|records|entries|size|rows)?|hydratotalitems|odatacount|d\\.count'
const TOTAL_HEADERS = [
  'x-total-count',
  'x-total',
  'x-wp-total',
  'x-paging-totalrecordcount',
  'x-pagination-total-count',
]

function totalOf(fields: Fields, { headers }: Response, size: number): number | undefined {
  // `count` is the total or the size of this page, and json-server's `items` is the total.
  const isTotal = valuesAt(fields, 'offset|previous|pages').length > 0
  const counts = valuesAt(fields, 'count|items').filter((count) => isTotal || Number(count) > size)
  return [...TOTAL_HEADERS.map((name) => headers.get(name)), ...valuesAt(fields, TOTAL), ...counts]
    .map(toCount)
    .find((total) => total !== undefined)
}

/** Reads any of the usual shapes of page. A 416 is a page with no items. */
export async function readPage(response: Response, asked: string): Promise<Fetched> {
  const parsed = parseJson(await response.text())
  const body = members(parsed)
  const pastTheEnd = response.status === 416 && body.code !== 'total_unknown'
  if (!response.ok && !pastTheEnd) throw refusal(body, response)
  const empty = pastTheEnd || response.status === 204
  const found = empty ? undefined : findItems(parsed)
  const items = found?.items ?? []
  const url = response.url || asked
  const fields = found ? fieldsOf(parsed, items) : []
  const range = parseContentRange(response.headers.get('content-range'))
  const total = range?.total ?? totalOf(fields, response, items.length) ?? toCount(body.Count)
  const links = linksOf(fields, response, url)

  // Some servers fail with a 200. A list of errors is a collection only if it is paged like one.
  const paged = total !== undefined || Object.keys(links).length > 0
  const hasItems = items.length > 0 && (found?.name !== 'errors' || paged)
  const failed = body.error || Object.keys(members(body.errors)).length > 0
  if (failed && !hasItems && !empty) throw refusal(body, response)
  if (!found && !empty)
    throw new PageError('invalid_body', 'The body is not JSON with an array of items.', response)
  const offset = range?.first ?? toCount(body.offset)
  return { items, total, offset, links, response, url, body: parsed, fields, holder: found?.name }
}
