// Compiled against the installed package, with Hono 4 and with Hono 5.
import { Hono } from 'hono'
import { hc, type InferResponseType } from 'hono/client'
import { validator } from 'hono/validator'
import { fromArray, type PaginationOptions } from 'with-pagination'
import { paginated } from 'with-pagination/hono'
import { koaPagination } from 'with-pagination/presets'
import { same } from './same.js'

const cities = [{ id: 1n, name: 'Oslo', founded: new Date(0) }]
type Sent = { id: string; name: string; founded: string }

const search = validator('query', () => ({ q: 'text' }))

const app = new Hono<{ Bindings: { KEY: string }; Variables: { user: number } }>()
  .get(
    '/countries/:code/cities',
    paginated(
      (c, page) => {
        const known = [c.env.KEY, c.get('user'), c.req.param('code')] as const
        same<typeof known, readonly [string, number, string]>(true)
        return fromArray(cities, page)
      },
      { longPoll: { waitFor: async (_wait, c) => same<typeof c.env.KEY, string>(true) } },
    ),
  )
  .get(
    '/wrapped',
    paginated(
      async (c, page) => {
        same<typeof c.env.KEY, string>(true)
        return fromArray(cities, page)
      },
      { envelope: true, sortable: ['name'] },
    ),
  )
  .get(
    '/shaped',
    paginated(
      (c, page) => {
        same<typeof c.env.KEY, string>(true)
        return fromArray(cities, page)
      },
      {
        envelope: ({ items }) => ({ names: items.map((city) => city.name) }),
      },
    ),
  )
  .get(
    '/guarded',
    search,
    paginated(async (c, page) => {
      const { q } = c.req.valid('query')
      same<typeof q, string>(true)
      return c.get('user') ? fromArray(cities, page) : c.json({ sign: 'in' as const }, 401)
    }),
  )

app.get(
  '/old',
  paginated((_c, page) => fromArray(cities, page), koaPagination()),
)

// @ts-expect-error a result has items
paginated(() => cities)

const client = hc<typeof app>('http://api.test')

same<InferResponseType<(typeof client.countries)[':code']['cities']['$get']>, Sent[]>(true)
same<InferResponseType<typeof client.wrapped.$get>['items'][number], Sent>(true)
same<InferResponseType<typeof client.shaped.$get>, { names: string[] }>(true)
same<InferResponseType<typeof client.guarded.$get, 200>, Sent[]>(true)
same<InferResponseType<typeof client.guarded.$get, 401>, { sign: 'in' }>(true)

// @ts-expect-error the route has a parameter
client.countries[':code'].cities.$get()

// The paging parameters go beside a validator's own.
client.guarded.$get({ query: { q: 'os', limit: '5', page: '2', cursor: 'a' } })
client.guarded.$get({ query: { q: 'os' } })
client.wrapped.$get()
client.wrapped.$get({ query: { limit: '5', anything: 'else' } })
// @ts-expect-error the validator's own are still needed
client.guarded.$get({ query: { limit: '5' } })
// @ts-expect-error and others are still refused
client.guarded.$get({ query: { q: 'os', limt: '5' } })

const wrapped = { envelope: true }
const annotated: PaginationOptions = { maxLimit: 5 }
const optional = validator('query', (): { q?: string } => ({}))
const more = hc<typeof others>('http://api.test')
const others = new Hono()
  .get(
    '/wrapped',
    paginated((_c, page) => fromArray(cities, page), wrapped),
  )
  .get(
    '/bare',
    paginated((_c, page) => fromArray(cities, page), { envelope: false }),
  )
  .get(
    '/annotated',
    paginated((_c, page) => fromArray(cities, page), annotated),
  )
  .get(
    '/two',
    search,
    optional,
    paginated((_c, page) => fromArray(cities, page)),
  )

same<InferResponseType<typeof more.wrapped.$get>['items'][number], Sent>(true)
same<InferResponseType<typeof more.bare.$get>, Sent[]>(true)
same<InferResponseType<typeof more.annotated.$get>, Sent[]>(true)
same<Awaited<ReturnType<typeof more.bare.$get>>['status'], 200 | 206>(true)
more.two.$get({ query: { q: 'os', limit: '5' } })

const inline = new Hono().get(
  '/inline',
  validator('query', () => ({ q: 'text' })),
  paginated((_c, page) => fromArray(cities, page)),
)
hc<typeof inline>('http://api.test').inline.$get({ query: { q: 'os', limit: '5' } })
