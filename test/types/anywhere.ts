// Compiled against the installed package, with and without Cloudflare's types.
import { fromArray, type Page, PaginationError, paginate, withPagination } from 'with-pagination'
import { items as eachItem, pages, tail } from 'with-pagination/client'
import { fromD1 } from 'with-pagination/cloudflare'
import { defaultDialects, plain } from 'with-pagination/dialects'
import { xml } from 'with-pagination/formats'
import { koaPagination } from 'with-pagination/presets'
import { fromSql } from 'with-pagination/sql'
import { same } from './same.js'

const cities = [{ id: 1, name: 'Oslo' }]

const bare = withPagination((_request, page) => fromArray(cities, page), {
  dialects: [plain({ page: 'p' }), ...defaultDialects],
  envelope: (body) => same<typeof body.items, readonly { id: number; name: string }[]>(true),
})
same<typeof bare, (request: Request) => Promise<Response>>(true)

const trailing = withPagination(
  async (request, page, env: { key: string }, _count: number) => {
    same<typeof page, Page>(true)
    if (request.headers.get('key') !== env.key) return new Response(null, { status: 401 })
    if (page.cursor) throw new PaginationError('invalid_cursor', 'Start again.')
    return { items: cities, total: 1n, headers: { vary: 'key' } }
  },
  { envelope: ({ items }) => items.map((city) => city.name) },
)
same<Parameters<typeof trailing>, [Request, { key: string }, number]>(true)

paginate(new Request('http://api.test'), (page) => fromArray(cities, page), {
  // @ts-expect-error a city has no such field
  envelope: ({ items }) => items[0]?.mayor,
})

withPagination(
  (_request, page) => fromSql<{ id: number }>(() => [], page, { sql: 'SELECT 1 AS id', key: 'id' }),
  {
    ...koaPagination(),
    formats: [xml()],
    envelope: (body) => same<typeof body.items, readonly { id: number }[]>(true),
  },
)

// @ts-expect-error an object is no D1 binding
withPagination((_request, page) => fromD1({}, page, { sql: '', key: 'id' }))

for await (const page of pages<number>('/')) same<typeof page.items, number[]>(true)
for await (const item of eachItem<number>('/', { fetch })) same<typeof item, number>(true)
for await (const item of tail('/', { last: 1 })) same<typeof item, unknown>(true)

// @ts-expect-error the total is not awaited
withPagination(() => ({ items: cities, total: Promise.resolve(1) }))

// @ts-expect-error no such option
withPagination(() => ({ items: cities }), { maxlimit: 1 })
