import type { Clause } from './clause.ts'
import type { PaginationError } from './error.ts'
import type { Links, Sort } from './page.ts'

/** A value from the client, with the name that it came under, for errors and links. */
export interface Given<Value> {
  readonly name: string
  readonly value: Value
}

/** A request, as dialects read it. Names match in any letter case; values are trimmed; empty is absent. */
export interface Input {
  readonly request: Request
  readonly path: string
  readonly settings: {
    readonly defaultLimit: number
    readonly maxLimit: number
    readonly firstPage: number
    readonly unit: string | undefined
    readonly sortable: readonly string[] | undefined
    /** The `sortParams` of all dialects. */
    readonly sortParams: readonly string[]
    readonly allowParams: readonly string[] | undefined
    readonly formats?: readonly { readonly types: readonly string[] }[] | undefined
    /** `fields` has the type of each field that can be filtered by. */
    readonly filters?:
      | { readonly fields: Readonly<Record<string, string>>; readonly search: readonly string[] }
      | undefined
  }
  header(name: string): string | undefined
  /** Whether the query has a parameter with one of these names, which must be in lower case. */
  has(names: readonly string[]): boolean
  /** Every value under these names, in the URL's order. With `only`, just the values that match it. */
  all(names: readonly string[], only?: RegExp): Given<string>[]
  /** Every query parameter whose name, in lower case, matches. These values are not trimmed. */
  matching(names: RegExp): Given<string>[]
  /** The query parameter with one of these names. Different values are a 400. */
  text(names: readonly string[]): Given<string> | undefined
  /** The same for a whole number. Anything else is a 400, which says that numbers start at `first`. */
  integer(names: readonly string[], first?: number): Given<number> | undefined
  /**
   * The parameters that no dialect lists in its `params`, and that the four methods above have not given yet. They
   * are as the client sent them: not trimmed, maybe empty, and null for a name without `=`.
   */
  unread(): Given<string | null>[]
}

/** What a client asks for, before the limits apply. */
export interface Ask {
  offset?: Given<number> | undefined
  /** Counted from 0, whatever the client counts from. */
  page?: Given<number> | undefined
  cursor?: Given<string> | undefined
  /** `Infinity` asks for as many as the server allows. */
  limit?: Given<number> | undefined
  /** The position is `limit` items before the end. */
  suffix?: boolean | undefined
  /** The client would not notice a cut page, so an oversized one is refused. */
  strict?: boolean | undefined
  /** True asks for the total outright, on a cursor page too. False says that nobody will read it. */
  wantsTotal?: boolean | undefined
  /** Replaces the query's sort. It is checked against `sortable`. */
  sort?: Given<readonly Sort[]> | undefined
  /**
   * The dialect's own filter, which the `filters` option checks. An ask that has one, even empty, is the whole
   * request: it outranks all others, and its filter and sort are refused where the endpoint cannot apply them.
   */
  filter?: Clause | undefined
  /** With `longPoll`: true waits for items, false never does, absent leaves it to `Prefer: wait`. */
  live?: boolean | undefined
  /** The unit for `Content-Range`. An empty string writes none. */
  unit?: string | undefined
}

/** The page that is about to be sent. */
export interface Outcome {
  readonly ask: Ask
  readonly items: readonly unknown[]
  /** Unknown on a page that was reached by cursor. */
  readonly offset: number | undefined
  readonly limit: number
  readonly total: number | undefined
  /** The handler gave the total; otherwise any total was proved by a short page. */
  readonly counted: boolean
  readonly hasMore: boolean
  /** The handler's cursors. */
  readonly next: string | undefined
  readonly prev: string | undefined
  /** The client follows a collection that may still grow. */
  readonly live: boolean
}

/** Where a link leads: to an offset, or to a cursor, which is already percent-encoded. */
export type Target = { readonly rel: keyof Links; readonly limit: number } & (
  | { readonly cursor: string; readonly offset?: undefined }
  | { readonly offset: number; readonly cursor?: undefined }
)

/** How a dialect's answer differs from the usual one. */
export interface Reply {
  status?: number | undefined
  /** Added to the usual headers. `undefined` removes one. */
  headers?: Record<string, string | number | undefined> | undefined
  /** Replaces the array or envelope. */
  body?: unknown
  /** A fixed `Content-Type`. The body is then written as JSON, whatever the `formats`. */
  type?: string | undefined
}

/** One client vocabulary: how it asks, how its links are spelt, and what it expects back. */
export interface Dialect {
  /** The query parameters that hold its position and size. Links replace them. */
  readonly params?: readonly string[]
  /** Other names for the `sort` parameter. */
  readonly sortParams?: readonly string[]
  /** The request headers that it reads, for `Vary` and CORS. */
  readonly requestHeaders?: readonly string[]
  /** The response headers that it adds, for CORS. */
  readonly responseHeaders?: readonly string[]
  /** The first dialect also answers the requests that no dialect claims, as if they had asked this. */
  readonly fallback?: Ask
  /** Claims a request by its URL. */
  readQuery?(input: Input): Ask | undefined
  /** Claims a request by its headers, unless the URL holds a position. `placed`: an earlier header held one. */
  readHeaders?(input: Input, placed?: boolean): Ask | undefined
  /** Reads a page size from the headers, for a request that names none in any other way. */
  readLimit?(input: Input): Given<number> | undefined
  /** A link's paging parameters, as in `a=1&b=2`. `undefined` leaves it to the other dialects; `null` drops it. */
  link?(target: Target, outcome: Outcome, input: Input): string | null | undefined
  /** May throw a `PaginationError`. */
  write?(outcome: Outcome, input: Input, links: Links): Reply | undefined
  writeError?(error: PaginationError, input: Input): Reply | undefined
}
