import type { Context } from 'hono'
import { demandType } from '../contract/demand.ts'
import { isResponse } from '../contract/is-response.ts'
import type { Cursors, Envelope, HandlerResult } from '../contract/page.ts'
import type { PaginationOptions } from '../core/options.ts'
import { withPagination } from '../with-pagination.ts'
import { withContextHeaders } from './headers.ts'
import type {
  Exact,
  FilteredRoute,
  ItemOf,
  PlainOptions,
  Route,
  RouteHandler,
  RouteOptions,
} from './types.ts'

// TypeScript hands the app's context to the handler only if it has inferred nothing yet, and no type parameter has a
// default. So it must not infer from the options first. It infers nothing from a tuple or an object while that holds
// a function without annotations. Hence the overloads: the first takes both arguments as one tuple, and the second
// is for options that have a function of their own.

/**
 * A paged Hono route with `fields`. The RPC client knows its sorts, its filters and its 400, so test `res.ok` before
 * you use the body. To send a parameter of your own, declare it in a validator and list it in `allowParams`.
 *
 * @example
 * new Hono().get('/posts', paginated((c, page) => fromArray(posts, page), fields({ id: 'number' })))
 */
export function paginated<
  C extends Context,
  Result extends HandlerResult<unknown>,
  Given extends [unknown, PlainOptions],
>(
  ...given: Given &
    [handler: RouteHandler<C, Result>, options: RouteOptions<C, Result> & NoInfer<Exact<Given[1]>>]
): FilteredRoute<C, Result, Given[1]>
/**
 * A paged Hono route with `fields` and an envelope.
 *
 * @example
 * const route = paginated((c, page) => fromArray(posts, page), { ...fields({ id: 'number' }), envelope: true })
 */
export function paginated<
  C extends Context,
  Result extends HandlerResult<unknown>,
  Options extends { filters: { '~query': unknown } },
>(
  handler: RouteHandler<C, Result>,
  options: Options & RouteOptions<C, Result> & NoInfer<Exact<Options>>,
): FilteredRoute<C, Result, Options>
/**
 * A paged Hono route whose body is an envelope.
 *
 * @example
 * const route = paginated((c, page) => fromArray(posts, page), { envelope: ({ items }) => ({ data: items }) })
 */
export function paginated<C extends Context, Result extends HandlerResult<unknown>, Shape>(
  handler: RouteHandler<C, Result>,
  options: Omit<RouteOptions<C, Result>, 'envelope'> & {
    envelope: true | ((envelope: Envelope<NoInfer<ItemOf<Result>>> & Partial<Cursors>) => Shape)
  },
): Route<C, Result, unknown extends Shape ? Envelope<ItemOf<Result>> : Shape>
/**
 * A paged Hono route with an `envelope` that is a `boolean`, as it is in a plain `const`. The body is then typed as
 * an envelope.
 *
 * @example
 * const options = { envelope: true }
 * new Hono().get('/posts', paginated((c, page) => fromArray(posts, page), options))
 */
export function paginated<C extends Context, Result extends HandlerResult<unknown>, Flag extends boolean>(
  handler: RouteHandler<C, Result>,
  options: Omit<RouteOptions<C, Result>, 'envelope'> & { envelope: Flag },
): Route<C, Result, [Flag] extends [false] ? ItemOf<Result>[] : Envelope<ItemOf<Result>>>
/**
 * A paged Hono route, whose handler gets Hono's context. The headers that middleware sets are kept, and its
 * `Cache-Control` replaces our default.
 *
 * @example
 * new Hono().get('/posts', paginated((c, page) => fromArray(posts, page)))
 */
export function paginated<C extends Context, Result extends HandlerResult<unknown>>(
  handler: RouteHandler<C, Result>,
  options?: RouteOptions<C, Result>,
): Route<C, Result, ItemOf<Result>[]>
export function paginated(
  handler: RouteHandler<Context, HandlerResult<unknown>>,
  options?: PaginationOptions<unknown, [Context]>,
): (c: Context) => Promise<Response> {
  demandType('handler', handler, 'function')
  // A handler's own response goes to Hono as any other does: `c.json()` has put the headers on it.
  const answeredItself = new WeakSet<Context>()
  const serve = withPagination<unknown, [Context]>(async (_request, page, c) => {
    const result = await handler(c, page)
    if (isResponse(result)) answeredItself.add(c)
    return result
  }, options)
  return async function route(c: Context): Promise<Response> {
    const response = await serve(c.req.raw, c)
    return answeredItself.has(c) ? response : withContextHeaders(c, response)
  }
}
