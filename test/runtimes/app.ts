// The app that the behaviour suite talks to. Every runtime serves this same file.
import { fromArray, PaginationError, withPagination } from 'with-pagination'

import { defaultDialects, jsonApi } from 'with-pagination/dialects'
import { xml } from 'with-pagination/formats'

const upTo = (count) => Array.from({ length: count }, (_, index) => index)
const numbers = (count, options?) => withPagination((_, page) => fromArray(upTo(count), page), options)

const routes = {
  '': numbers(11),
  empty: numbers(0),
  one: numbers(1),
  fifteen: numbers(15),
  small: numbers(11, { maxLimit: 3, maxOffset: 9 }),
  refusing: numbers(11, { maxLimit: 3, oversize: 'refuse' }),
  customers: numbers(11, { unit: 'customers' }),
  jsonapi: numbers(11, { dialects: [...defaultDialects, jsonApi()] }),
  xml: numbers(2, { formats: [xml()] }),
  envelope: numbers(11, { envelope: true }),
  tagged: numbers(11, { etag: true, cors: { origin: 'https://app.test' } }),
  unknown: withPagination((_, page) => ({ items: fromArray(upTo(11), page).items })),
  big: withPagination(() => ({ items: [{ id: 2n ** 63n - 1n }], total: 870n })),
  cookie: withPagination((_, page) => ({ ...fromArray([0], page), headers: { Vary: 'Cookie' } })),
  search: withPagination(async (request, page) => fromArray(await request.json(), page)),
  locked: withPagination(() => Response.json({ sign: 'in' }, { status: 401 })),
  gone: withPagination(() => {
    throw new PaginationError('cursor_expired', 'Start again.', { status: 410 })
  }),
  // Nothing ever arrives on /quiet. On /live a third item arrives at the third read.
  quiet: numbers(2, { longPoll: true }),
  live(request) {
    let reads = 0
    return withPagination((_, page) => fromArray(upTo(++reads < 3 ? 2 : 3), page), {
      longPoll: { intervalMs: 20, timeoutMs: 600_000 },
    })(request)
  },
  cursors: withPagination((_, { cursor, offset, limit }) => {
    const from = cursor ? Number(cursor.slice(1)) : offset
    return { items: upTo(11).slice(from, from + limit), next: from + limit < 11 ? `c${from + limit}` : '' }
  }),
}

export default { fetch: (request) => routes[new URL(request.url).pathname.split('/')[1]](request) }
