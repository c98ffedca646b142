import { fromHono, OpenAPIRoute } from 'chanfana'
import { Hono } from 'hono'
import { fromArray } from 'with-pagination'
import { paginated } from 'with-pagination/hono'
import { openapi } from 'with-pagination/openapi'
import { z } from 'zod'

const options = { sortable: ['name'], allowParams: [] }
const described = openapi(options, z.object({ name: z.string() }))

class Cities extends OpenAPIRoute {
  schema = described
  handle = paginated((_c, page) => fromArray([{ name: 'Oslo' }], page), options)
}

const app = new Hono()
fromHono(app).get('/cities', Cities)

export default app
