// Compiled against the installed package, with Hono 4 and with Hono 5.
import { Hono } from 'hono'
import { hc, type InferResponseType } from 'hono/client'
import { validator } from 'hono/validator'
import { fromArray } from 'with-pagination'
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
