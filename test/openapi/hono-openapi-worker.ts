import { Hono } from 'hono'
import { describeRoute, openAPIRouteHandler } from 'hono-openapi'
import { fromArray } from 'with-pagination'
import { paginated } from 'with-pagination/hono'
import { openapi } from 'with-pagination/openapi'
import { z } from 'zod'

const options = { sortable: ['name'], allowParams: [] }
const app = new Hono()

app.get(
  '/cities',
  describeRoute(openapi(options, z.object({ name: z.string() }))),
  paginated((_c, page) => fromArray([{ name: 'Oslo' }], page), options),
)
app.get('/openapi.json', openAPIRouteHandler(app))

export default app
