import { demandType } from './contract/demand.ts'
import type { HandlerResult, Page, PageHandler } from './contract/page.ts'
import type { PaginationOptions } from './core/options.ts'
import { serve } from './core/serve.ts'
import { toSettings } from './core/settings.ts'
import { conventions } from './dialects/defaults.ts'

/**
 * Turns a function that fetches a slice of a collection into a paged fetch handler. Whatever else the platform
 * passes, such as a Worker's `env`, follows `page`. It never times a handler out, so pass `request.signal` to what
 * the handler waits for.
 *
 * @example
 * export default {
 *   fetch: withPagination((request, page) => fromArray(posts, page), fields({ id: 'number', title: 'string' })),
 * }
 */
export function withPagination<Item, Rest extends unknown[] = [], Req extends Request = Request>(
  handler: PageHandler<Item, Rest, Req>,
  options: PaginationOptions<Item, NoInfer<Rest>> = {},
): (request: Req, ...rest: Rest) => Promise<Response> {
  demandType('handler', handler, 'function')
  const settings = toSettings(options as PaginationOptions, conventions)
  const handle = handler as PageHandler<Item, unknown[]>
  return function paginated(request: Req, ...rest: Rest): Promise<Response> {
    return serve(request, { handle, rest }, settings)
  }
}

/**
 * Pages one request, inside a router or after an auth check. `handler` may be called more than once; each call can
 * read the body of the request that it is given.
 *
 * @example
 * const response = await paginate(request, (page) => fromArray(posts, page), { allowParams: [] })
 */
export async function paginate<Item>(
  request: Request,
  handler: (page: Page, request: Request) => HandlerResult<Item>,
  options?: PaginationOptions<Item>,
): Promise<Response> {
  demandType('handler', handler, 'function')
  return withPagination((copy, page) => handler(page, copy), options)(request)
}
