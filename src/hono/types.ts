import type { TypedResponse } from 'hono'
import type { JSONParsed } from 'hono/utils/types'
import type { Envelope, Page, PageResult } from '../contract/page.ts'
import type { PaginationOptions } from '../core/options.ts'
import type { Refusal, WithQuery } from './rpc.ts'

/** A plain function type would do, but TypeScript hands the app's own context only to a deferred one. */
export type RouteHandler<C, Result> = [C] extends [unknown] ? (c: C, page: Page) => Result : never

export type ItemOf<Result> = Extract<Awaited<Result>, Pick<PageResult, 'items'>>['items'][number]

type BigintsAsText<T> = T extends bigint
  ? string
  : T extends { toJSON(): unknown }
    ? T
    : { -readonly [Key in keyof T]: BigintsAsText<T[Key]> }

export type RouteOptions<C, Result> = PaginationOptions<NoInfer<ItemOf<Result>>, [c: NoInfer<C>]>

/** Options that were inferred as a whole can have any key, so this refuses the unknown ones. */
export type Exact<Options> = Record<Exclude<keyof Options, keyof PaginationOptions>, never>

/** Options with filters, and with no function whose parameters need the handler's types. */
export interface PlainOptions {
  filters: object
  envelope?: boolean | undefined
  longPoll?: boolean | { timeoutMs?: unknown; intervalMs?: unknown; waitFor?: undefined } | undefined
}

type BodyOf<Options, Item> = Options extends { envelope: (envelope: never) => infer Shape }
  ? Shape
  : Options extends { envelope: infer Flag }
    ? true extends Flag
      ? Envelope<Item>
      : Item[]
    : Item[]

/** A route whose body and query follow from the type of its options. */
export type FilteredRoute<C, Result, Options extends { filters: object }> = Route<
  C,
  Result,
  BodyOf<Options, ItemOf<Result>>,
  Options['filters']
>

type Answer<Result, Body, Status extends 200 | 206> =
  | (Response & TypedResponse<NoInfer<JSONParsed<BigintsAsText<Body>>>, Status, 'json'>)
  | NoInfer<Extract<Awaited<Result>, Response>>

/**
 * A page with this body, or one of the handler's own responses. Hono's RPC client is typed from the last
 * signature. The first lets it fit an OpenAPI route that declares only the 200.
 */
export type Route<C, Result, Body, Declared = unknown> = {
  (c: C): Promise<Answer<Result, Body, 200>>
  (c: WithQuery<C, Declared>): Promise<Answer<Result, Body, 200 | 206> | Refusal<Declared>>
}
