import type { Condition, Logic } from './filter.ts'

export interface Sort {
  readonly field: string
  readonly direction: 'asc' | 'desc'
  /** Where NULLs go, in either direction. Default: where the source puts them. */
  readonly nulls?: 'first' | 'last' | undefined
}

/** The slice that a handler is asked to fetch. */
export interface Page {
  /** A safe integer, 0 or more. It is 0 when there is a `cursor`. */
  readonly offset: number
  /** A safe integer, 0 or more. 0 asks only for the total. */
  readonly limit: number
  /** A `next` or `prev` that the handler returned earlier. It comes from the client: check it. */
  readonly cursor?: string
  /** Empty unless the `sortable` option is set. */
  readonly sort: readonly Sort[]
  /** With the `filters` option: what every item must pass, before it is counted or paged. */
  readonly filter?: readonly Condition[]
  /** With `logic: true` in `filters`: what every item must pass besides, where the client sent `or` or `not`. */
  readonly logic?: readonly Logic[]
  /** The fields that are declared as lists, if any are. A condition on one passes if an entry does, and `ne` if none is equal. */
  readonly lists?: readonly string[]
  /** With `fields` and a sort: the fields that are declared as numbers. Drivers give a decimal as text. */
  readonly numbers?: readonly string[]
  /** False when nobody will read the total. */
  readonly wantsTotal: boolean
  /** On the counting call for "the last N items": N. See `PageResult.fromEnd`. */
  readonly suffix?: number
  /** At the start: true if the client counts its own way, so that a short page would mislead it. False if it is sure not to. */
  readonly startsCounting?: boolean
  /** The client follows a live collection, so it needs a `next` cursor after the last item too. */
  readonly live?: boolean
}

/** What a handler returns. */
export interface PageResult<Item = unknown> {
  /** Up to `limit` items. One more is dropped, and means that more follow. */
  items: readonly Item[]
  /** The size of the collection, if it is known. If the items show that there are more, the higher figure is sent. */
  total?: number | bigint | string | null | undefined
  /** Whether more items follow. Give it if you do not know the total. */
  hasMore?: boolean | null | undefined
  /** The cursor for the following page. Null or an empty string means that there is none. */
  next?: string | null | undefined
  /** The cursor for the page before. In answer to a request for the start, it shows that this is a later page. */
  prev?: string | null | undefined
  /** True if the handler reads the cursor `last`. The `last` link then has it where an offset cannot reach the end. */
  readsLast?: boolean | undefined
  /** The deepest offset that the handler serves for this filter and sort, if it has a limit of its own. */
  maxOffset?: number | undefined
  /** The live collection has ended. */
  done?: boolean | null | undefined
  /** `items` are the last `page.suffix` items, which saves a second call. */
  fromEnd?: boolean | undefined
  /** How a SQL source with `maxRowsRead` found the page. It is for your logs, and is not sent. */
  way?: 'seek' | 'few' | 'walk' | undefined
  /** `Vary`, `Link` and `Access-Control-Expose-Headers` are merged with ours. Any other header replaces ours. */
  // Spelt without `HeadersInit`, which Node's types do not declare.
  headers?: ConstructorParameters<typeof Headers>[0]
}

export type HandlerResult<Item> = PageResult<Item> | Response | PromiseLike<PageResult<Item> | Response>

export type PageHandler<Item, Rest extends unknown[] = [], Req extends Request = Request> = (
  request: Req,
  page: Page,
  ...rest: Rest
) => HandlerResult<Item>

export interface Links {
  first?: string
  prev?: string
  next?: string
  last?: string
}

/** The body that `envelope: true` gives. What is not known is null. */
export interface Envelope<Item = unknown> {
  items: readonly Item[]
  total: number | null
  offset: number | null
  limit: number
  page: number | null
  pageCount: number | null
  links: Links
}

/** The cursors that the links hold, as a client sends them back. Null where there is none. */
export interface Cursors {
  next: string | null
  prev: string | null
}
