// The RPC client of routes with `fields`.
import { Hono } from 'hono'
import { hc, type InferResponseType } from 'hono/client'
import { validator } from 'hono/validator'
import { fromArray } from 'with-pagination'
import { fields, filters } from 'with-pagination/filters'
import { paginated } from 'with-pagination/hono'
import { same } from './same.js'

const posts = [{ id: 1, title: 'One', status: 'live', at: new Date(0), isPinned: true }]
type Sent = { id: number; title: string; status: string; at: string; isPinned: boolean }
type Problem = { title: string; status: 400; code: string; detail: string }

const declared = fields(
  { id: 'number', title: 'string', status: ['draft', 'live'], at: 'date', isPinned: 'boolean' },
  { sort: ['title', 'at'], search: ['title'] },
)
const view = validator('query', () => ({ view: 'text' }))
const token = validator('header', () => ({ token: 'text' }))
const older = { filters: filters({ id: 'number' }) }

export const app = new Hono<{ Bindings: { KEY: string } }>()
  .get(
    '/bare',
    paginated((c, page) => {
      same<typeof c.env.KEY, string>(true)
      return fromArray(posts, page)
    }, declared),
  )
  .get(
    '/blogs/:blog',
    paginated(
      (c, page) => {
        const known = [c.env.KEY, c.req.param('blog')] as const
        same<typeof known, readonly [string, string]>(true)
        return fromArray(posts, page)
      },
      { ...declared, envelope: true },
    ),
  )
  .get(
    '/views/:blog',
    view,
    paginated(
      (c, page) => {
        const { view } = c.req.valid('query')
        same<typeof view, string>(true)
        return fromArray(posts, page)
      },
      { ...declared, allowParams: ['view'] },
    ),
  )
  .get(
    '/shaped',
    paginated(
      (c, page) => {
        same<typeof c.env.KEY, string>(true)
        return fromArray(posts, page)
      },
      { ...declared, envelope: ({ items }) => ({ titles: items.map((post) => post.title) }) },
    ),
  )
  .get(
    '/live',
    paginated(
      (c, page) => {
        same<typeof c.env.KEY, string>(true)
        return fromArray(posts, page)
      },
      { ...declared, longPoll: { waitFor: async (_wait, c) => same<typeof c.env.KEY, string>(true) } },
    ),
  )
  .get(
    '/inline',
    token,
    paginated((_c, page) => fromArray(posts, page), fields({ id: 'number' })),
  )
  .get(
    '/plain/:blog',
    paginated((_c, page) => fromArray(posts, page)),
  )
  .get(
    '/older',
    view,
    paginated((_c, page) => fromArray(posts, page), older),
  )
const client = hc<typeof app>('http://api.test')
const param = { blog: 'a' }

client.bare.$get()
client.bare.$get({
  query: {
    limit: 5,
    cursor: undefined,
    sort: '-at',
    status: ['draft', 'live'],
    'id[gte]': 5,
    'id[in]': ['1', 2],
    'title[contains]': 'o',
    'at[null]': false,
    isPinned: true,
    q: 'one',
  },
})
client.blogs[':blog'].$get({ param })
client.blogs[':blog'].$get({ param, query: { limit: '5', sort: ['title', '-at'], status: 'live' } })
client.views[':blog'].$get({ param, query: { view: 'a', page: 2, sort: 'title,-at', 'id[lt]': '5' } })
client.inline.$get({ header: { token: 'a' }, query: { sort: 'id', id: 1 } })
const mounted = new Hono().route('/:tenant', app)
hc<typeof mounted>('/')[':tenant'].bare.$get({ param: { tenant: 'a' }, query: { sort: 'at' } })

// @ts-expect-error it cannot be sorted by
client.bare.$get({ query: { sort: 'id' } })
// @ts-expect-error it is not in the list
client.blogs[':blog'].$get({ param, query: { status: 'gone' } })
// @ts-expect-error it is no number
client.bare.$get({ query: { 'id[gte]': 'five' } })
// @ts-expect-error a number has no text to look in
client.bare.$get({ query: { 'id[contains]': '5' } })
// @ts-expect-error the client would not write a Date as ISO 8601
client.bare.$get({ query: { 'at[gte]': new Date() } })
// @ts-expect-error no such field
client.views[':blog'].$get({ param, query: { view: 'a', titel: 'One' } })
// @ts-expect-error the validator's own are still needed
client.views[':blog'].$get({ param, query: { limit: 5 } })
// @ts-expect-error it has no search
client.inline.$get({ header: { token: 'a' }, query: { q: 'one' } })

same<InferResponseType<typeof client.bare.$get, 200>, Sent[]>(true)
same<InferResponseType<(typeof client.blogs)[':blog']['$get'], 200>['items'][number], Sent>(true)
same<InferResponseType<(typeof client.views)[':blog']['$get'], 400>, Problem>(true)
same<InferResponseType<typeof client.shaped.$get, 200>, { titles: string[] }>(true)
same<InferResponseType<typeof client.shaped.$get, 400>, Problem>(true)
same<InferResponseType<typeof client.live.$get, 400>, Problem>(true)
const response = await client.bare.$get()
if (response.status === 400) same<Awaited<ReturnType<typeof response.json>>, Problem>(true)
else same<Awaited<ReturnType<typeof response.json>>, Sent[]>(true)
if (response.ok) same<Awaited<ReturnType<typeof response.json>>, Sent[]>(true)

// Without `fields`, the parameters that the types cannot know are let through.
client.plain[':blog'].$get({ param })
client.plain[':blog'].$get({ param, query: { limit: '5', anything: 'else' } })
client.older.$get({ query: { view: 'a', 'id[gte]': '5' } })
same<InferResponseType<typeof client.older.$get>, Sent[]>(true)

// @ts-expect-error no such option
paginated((_c, page) => fromArray(posts, page), { ...declared, maxlimit: 5 })
