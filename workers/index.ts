import { type Context, Hono } from 'hono'
import { paginationHeaders } from 'with-pagination/hono'
import { description } from './description.ts'
import type { AppEnv } from './env.ts'
import { events } from './events.ts'
import { places } from './places.ts'

export { Bell } from './bell.ts'

const PAGING_HEADERS = paginationHeaders().request

/** The root is the demo page to a browser, and the cities to anyone who asks for a page of them. */
function wantsDemo({ req }: Context): boolean {
  const accept = req.header('accept') ?? ''
  if (PAGING_HEADERS.some((name) => req.header(name))) return false
  return accept.includes('text/html') || !(req.url.includes('?') || accept.includes('json'))
}

export default new Hono<AppEnv>()
  .get('/', async (c, next) => {
    c.header('Vary', ['Accept', ...PAGING_HEADERS].join(', '))
    if (!wantsDemo(c)) return next()
    const { body, headers } = await c.env.ASSETS.fetch(c.req.url)
    c.header('Content-Security-Policy', "default-src 'self'; img-src data:")
    return c.newResponse(body, { headers })
  })
  .get('/openapi.json', (c) => c.json(description))
  .route('/events', events)
  .route('/', places) satisfies ExportedHandler<AppEnv['Bindings']>
