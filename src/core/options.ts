import type { Clause } from '../contract/clause.ts'
import type { Dialect, Given, Input, Outcome, Reply } from '../contract/dialect.ts'
import type { Condition, Logic } from '../contract/filter.ts'
import type { Format } from '../contract/format.ts'
import type { Cursors, Envelope } from '../contract/page.ts'

/** A request's filter, with its fields and values checked. */
export interface Filtered {
  filter: Condition[]
  logic?: Logic[] | undefined
  /** The fields that are lists, if any are. */
  lists?: readonly string[] | undefined
  /** The fields that are numbers, whatever the items hold. */
  numbers?: readonly string[] | undefined
  /** The page size for a request that names none. */
  size: Given<number> | undefined
  /** The names of the parameters that it was read from. */
  params?: ReadonlySet<string>
}

export type AllowedValues = readonly string[] | readonly number[]

/** What `filters()` gives. */
export interface Filters<Item = unknown> {
  /** The type of each field. */
  readonly fields: Readonly<Record<string, string>>
  /** The only values that some fields can be compared with. */
  readonly values?: ReadonlyMap<string, AllowedValues>
  /** The fields that a search looks in. */
  readonly search: readonly string[]
  /** The names of the vocabularies that it reads. Default: all. */
  readonly vocabularies?: readonly string[]
  /** `asked` is a dialect's own filter. */
  read(input: Input, asked?: Clause): Filtered
  /** Answers in place of the dialect, where `Accept` asks for one item. */
  reply?(outcome: Outcome, input: Input): Reply | undefined
  /** Only a type. Where `fields()` declares what the items lack, it returns a sentence in place of this one. */
  readonly '~fit'?: (item: Item) => 'The fields fit the items.'
}

export interface PaginationOptions<Item = unknown, Rest extends unknown[] = []> {
  /** The page size when the client names none. Default: 50, or `maxLimit` if that is lower. */
  defaultLimit?: number | undefined
  /** Default: 1000. */
  maxLimit?: number | undefined
  /** Deeper offsets are a 400. Default: none. */
  maxOffset?: number | undefined
  /** What happens to a request for more than `maxLimit`. Default: `'cut'`. */
  oversize?: 'cut' | 'refuse' | undefined
  /** The only range unit to answer. Default: any but `bytes`. */
  unit?: string | undefined
  /** The number of the first page. Default: 1. */
  firstPage?: number | undefined
  /** False makes `page.wantsTotal` always false. */
  count?: boolean | undefined
  /** Wraps the items in an object. A function makes the body, and can also read `next` and `prev`. */
  envelope?: boolean | ((envelope: Envelope<Item> & Partial<Cursors>) => unknown) | undefined
  /**
   * The handler's own query parameters, in their exact letter case. Any other that nothing reads is a 400, except one
   * with no value and those that clients send unasked, such as `select=*` and jQuery's `_`. Default: all are allowed.
   */
  allowParams?: readonly string[] | undefined
  /** The only kind of position that the handler understands. The other kind is a 400. Default: both. */
  pagesBy?: 'offset' | 'cursor' | undefined
  /** The fields that a client may sort by. */
  sortable?: readonly string[] | undefined
  /** The fields that a client may filter by, from `with-pagination/filters`. */
  filters?: Filters<Item> | undefined
  /** The public origin for links, with any path prefix that a proxy removes. */
  baseUrl?: string | undefined
  /** Links start at the path. */
  relativeLinks?: boolean | undefined
  /** The first also answers requests that name no page. Default: `defaultDialects`. */
  dialects?: readonly Dialect[] | undefined
  /** Offered besides JSON. */
  formats?: readonly Format[] | undefined
  /**
   * Tags each page, and answers `If-None-Match` and `If-Range`. A tag is current if it is that of the page, or of the
   * same request without `Range`. To guard a walk over several ranges, return the whole collection's version as your
   * own `ETag`. With `X-PageNo` or `formats`, one URL has several bodies, which your own tags must tell apart.
   */
  etag?: boolean | undefined
  /** Lets pages of other origins read the answers. Default: none may. */
  cors?: CorsOptions | undefined
  /**
   * Lets an open range, or a request with `Prefer: wait`, wait for new items. If none come, a range gets a 416 and
   * any other request an empty page. There is no total until the handler returns `done: true`, because clients stop
   * at the total. A poll by offset reads every earlier row, and needs old items to stay, so prefer cursors. KV and R2
   * give no cursor to wait at. A Worker with a compatibility date before 2026-11-17 needs the flag
   * `enable_request_signal` to notice that the client has gone.
   */
  longPoll?: boolean | LongPollOptions<Rest> | undefined
}

export interface CorsOptions {
  /** Who may read the answers: `'*'`, origins such as `'https://example.com'`, or a test for them. */
  origin: string | readonly string[] | ((origin: string) => boolean)
  /** Lets cookies come along. Not with `'*'`. */
  credentials?: boolean | undefined
  /** The seconds for which a browser may keep a preflight's answer. Default: 600. */
  maxAge?: number | undefined
}

export interface Wait {
  request: Request
  /** Aborts when this wait is no longer needed. Unsubscribe then. */
  signal: AbortSignal
  /** What the hook last resolved to in this request, such as a version. At first, undefined. */
  previous: unknown
}

export interface LongPollOptions<Rest extends unknown[] = []> {
  /**
   * The longest wait, which a client's `Prefer` can shorten. Default: 8000, inside Bun's 10 idle seconds and Vercel
   * Edge's 25.
   */
  timeoutMs?: number | undefined
  /** The time between reads. Each is a query, and D1's free plan allows a request 50. Default: 1000. */
  intervalMs?: number | undefined
  /**
   * Resolves when there may be new items. It is called before each read, so no wake-up falls between. If subscribing
   * takes time, resolve to a version and send `previous` along, so that the other side can answer at once. After 16
   * wake-ups that find nothing, the timer takes over.
   */
  waitFor?: ((wait: Wait, ...rest: Rest) => PromiseLike<unknown>) | undefined
}
