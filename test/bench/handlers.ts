// Three handlers that give the same response, and the requests that they are timed on.
import { fromArray, withPagination } from 'with-pagination'

export const TOTAL = 1000
export const SIZE = 20
export const makeRows = (length: number) => Array.from({ length }, (_, id) => ({ id, name: `item ${id}` }))
export const rows = makeRows(TOTAL)

const VARY =
  'Range, Range-Unit, X-PageNo, X-PageSize, Prefer, OData-Version, OData-MaxVersion, DataServiceVersion, MaxDataServiceVersion'
const EXPOSE =
  'Content-Range, Accept-Ranges, X-Total-Count, Link, Range-Unit, X-Paging-PageNo, X-Paging-PageSize, X-Paging-PageCount, X-Paging-TotalRecordCount, Preference-Applied, OData-Version, DataServiceVersion'

/** What people write: `URL`, `searchParams` and `headers.set`. It checks nothing. */
async function byHand(request: Request): Promise<Response> {
  const url = new URL(request.url)
  const range = /^items=(\d+)-(\d+)$/.exec(request.headers.get('range') ?? '')
  const offset = Number(range ? range[1] : (url.searchParams.get('offset') ?? 0))
  const limit = Math.min(
    range ? Number(range[2]) - offset + 1 : Number(url.searchParams.get('limit') ?? 50),
    1000,
  )
  const items = rows.slice(offset, offset + limit)
  const link = (rel: string, to: number): string => {
    url.searchParams.set('offset', `${to}`)
    url.searchParams.set('limit', `${limit}`)
    return `<${url}>; rel="${rel}"`
  }
  const links = [link('first', 0)]
  if (offset > 0) links.push(link('prev', Math.max(0, offset - limit)))
  if (offset + limit < TOTAL) links.push(link('next', offset + limit))
  links.push(link('last', Math.floor((TOTAL - 1) / limit) * limit))
  const headers = new Headers()
  headers.set('content-type', 'application/json')
  headers.set('accept-ranges', 'items')
  headers.set('cache-control', 'private, no-cache')
  headers.set('access-control-expose-headers', EXPOSE)
  headers.set('vary', VARY)
  headers.set('content-range', `items ${offset}-${offset + items.length - 1}/${TOTAL}`)
  headers.set('x-total-count', `${TOTAL}`)
  headers.set('link', links.join(', '))
  return new Response(JSON.stringify(items), { status: range ? 206 : 200, headers })
}

export function requestFor(kind: string, index: number): Request {
  const offset = (1 + ((index * 7919) % (TOTAL / SIZE - 2))) * SIZE
  const url = `http://api.test/items?tag=t${index}`
  return kind === 'range'
    ? new Request(url, { headers: { range: `items=${offset}-${offset + SIZE - 1}` } })
    : new Request(`${url}&offset=${offset}&limit=${SIZE}`)
}

const constants = {
  'content-type': 'application/json',
  'accept-ranges': 'items',
  'cache-control': 'private, no-cache',
  'access-control-expose-headers': EXPOSE,
  vary: VARY,
  'content-range': 'items 960-979/1000',
  'x-total-count': '1000',
  link: Object.entries({ first: 0, prev: 940, next: 980, last: 980 })
    .map(([rel, offset]) => `<http://api.test/items?tag=t1&offset=${offset}&limit=20>; rel="${rel}"`)
    .join(', '),
}

export const handlers = {
  /** It reads nothing: whatever the request, it gives the response to the first, with constant headers. */
  floor: async (): Promise<Response> =>
    new Response(JSON.stringify(rows.slice(960, 980)), { status: 200, headers: constants }),
  byHand,
  ours: withPagination((_request, page) => fromArray(rows, page)),
}
