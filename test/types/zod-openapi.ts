import { createRoute, OpenAPIHono, z } from '@hono/zod-openapi'
import { hc, type InferResponseType } from 'hono/client'
import { fromArray } from 'with-pagination'
import { paginated } from 'with-pagination/hono'
import { openapi } from 'with-pagination/openapi'
import { same } from './same.js'

const cities = [{ id: 1, name: 'Oslo' }]
const City = z.object({ id: z.number(), name: z.string() })
const json = <Schema>(schema: Schema) => ({ description: '', content: { 'application/json': { schema } } })
const base = {
  method: 'get',
  path: '/countries/{code}',
  request: { params: z.object({ code: z.string() }), query: z.object({ least: z.coerce.number() }) },
} as const

const app = new OpenAPIHono<{ Bindings: { KEY: string } }>()

const list = createRoute({ ...base, responses: { 200: json(z.array(City)) } })
app.openapi(
  list,
  paginated((c, page) => {
    const known = [c.env.KEY, c.req.valid('param').code, c.req.valid('query').least] as const
    same<typeof known, readonly [string, string, number]>(true)
    return fromArray(cities, page)
  }),
)

app.openapi(
  createRoute({
    ...base,
    responses: {
      200: json(z.array(City)),
      206: json(z.array(City)),
      401: json(z.object({ sign: z.string() })),
    },
  }),
  paginated(async (c, page) => (c.env.KEY ? fromArray(cities, page) : c.json({ sign: 'in' }, 401)), {
    sortable: ['name'],
  }),
)

app.openapi(
  createRoute({
    ...base,
    responses: { 200: json(z.object({ items: z.array(City), total: z.number().nullable() })) },
  }),
  paginated((c, page) => fromArray(c.env.KEY ? cities : [], page), { envelope: true }),
)

const wrong = createRoute({ ...base, responses: { 200: json(z.array(z.object({ title: z.string() }))) } })
app.openapi(
  wrong,
  // @ts-expect-error the items have no title
  paginated((_c, page) => fromArray(cities, page)),
)
app.openapi(
  list,
  // @ts-expect-error an envelope is no array
  paginated((_c, page) => fromArray(cities, page), { envelope: true }),
)

const options = { sortable: ['name'] }
const described = createRoute({ ...base, ...openapi(options, City) })
const routes = app.openapi(
  described,
  paginated((c, page) => {
    const known = [c.env.KEY, c.req.valid('query').least] as const
    same<typeof known, readonly [string, number]>(true)
    return fromArray(cities, page)
  }, options),
)
const client = hc<typeof routes>('http://api.test')
client.countries[':code'].$get({ param: { code: 'NO' }, query: { least: 5, limit: '5' } })

// With the 200 declared again, the body is typed too.
const { parameters, responses } = openapi(options, City)
const typed = createRoute({ ...base, parameters, responses: { ...responses, 200: json(z.array(City)) } })
const typedRoutes = new OpenAPIHono().openapi(
  typed,
  paginated((_c, page) => fromArray(cities, page), options),
)
const typedClient = hc<typeof typedRoutes>('http://api.test')
same<InferResponseType<(typeof typedClient.countries)[':code']['$get'], 200>, typeof cities>(true)
app.openapi(
  typed,
  // @ts-expect-error the items have no name
  paginated((_c, page) => fromArray([{ id: 1 }], page), options),
)
