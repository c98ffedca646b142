import type { TypedResponse } from 'hono'
import type { JSONParsed } from 'hono/utils/types'
import type { Page, PageResult } from '../contract/page.ts'

/** A plain function type would do, but TypeScript hands the app's own context only to a deferred one. */
export type RouteHandler<C, Result> = [C] extends [unknown] ? (c: C, page: Page) => Result : never

export type ItemOf<Result> = Extract<Awaited<Result>, Pick<PageResult, 'items'>>['items'][number]

type BigintsAsText<T> = T extends bigint
  ? string
  : T extends { toJSON(): unknown }
    ? T
    : { [Key in keyof T]: BigintsAsText<T[Key]> }

/** What Hono's RPC client sees: a page with this body, or one of the handler's own responses. */
export type Route<C, Result, Body> = (
  c: C,
) => Promise<
  | (Response & TypedResponse<JSONParsed<BigintsAsText<Body>>, 200 | 206, 'json'>)
  | NoInfer<Extract<Awaited<Result>, Response>>
>
