import type { Context, TypedResponse } from 'hono'
import type { JSONParsed } from 'hono/utils/types'
import type { Page, PageResult } from '../contract/page.ts'

/** A plain function type would do, but TypeScript hands the app's own context only to a deferred one. */
export type RouteHandler<C, Result> = [C] extends [unknown] ? (c: C, page: Page) => Result : never

export type ItemOf<Result> = Extract<Awaited<Result>, Pick<PageResult, 'items'>>['items'][number]

type BigintsAsText<T> = T extends bigint
  ? string
  : T extends { toJSON(): unknown }
    ? T
    : { -readonly [Key in keyof T]: BigintsAsText<T[Key]> }

type PagingQuery = {
  [Name in 'limit' | 'offset' | 'page' | 'per_page' | 'cursor' | 'sort']?: string | number | undefined
}

/** The RPC client may send any query to a route without a validator, but only what is listed to one with. */
type WithPaging<C> =
  C extends Context<infer Env, infer Path, infer Input>
    ? Input extends { in: { query?: infer Query } }
      ? unknown extends Query
        ? C
        : Context<Env, Path, Input & { in: { query?: Omit<PagingQuery, keyof NonNullable<Query>> } }>
      : C
    : C

type Answer<Result, Body, Status extends 200 | 206> = Promise<
  | (Response & TypedResponse<NoInfer<JSONParsed<BigintsAsText<Body>>>, Status, 'json'>)
  | NoInfer<Extract<Awaited<Result>, Response>>
>

/**
 * A page with this body, or one of the handler's own responses. Hono's RPC client is typed from the last
 * signature. The first lets it fit an OpenAPI route that declares only the 200.
 */
export type Route<C, Result, Body> = {
  (c: C): Answer<Result, Body, 200>
  (c: WithPaging<C>): Answer<Result, Body, 200 | 206>
}
