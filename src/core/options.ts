import { type Format, JSON_FORMAT } from '../http/accept.ts'
import { type Cors, type CorsOptions, createCors } from '../http/cors.ts'
import { unique } from '../http/headers.ts'
import { isUnit } from '../http/range.ts'
import type { Dialect } from './dialect.ts'
import { demand, demandBooleans, demandInteger, demandNoOthers } from './error.ts'
import type { LongPoll, LongPollOptions } from './live.ts'
import type { Envelope } from './page.ts'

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
  envelope?: boolean | ((envelope: Envelope<Item>) => unknown) | undefined
  /** The fields that a client may sort by. */
  sortable?: readonly string[] | undefined
  /** The public origin for links, with any path prefix that a proxy removes. */
  baseUrl?: string | undefined
  /** Links start at the path. */
  relativeLinks?: boolean | undefined
  /** The first also answers requests that name no page. Default: `defaultDialects`. */
  dialects?: readonly Dialect[] | undefined
  /** Offered besides JSON. */
  formats?: readonly Format[] | undefined
  /** Tags each page, and answers `If-None-Match` and `If-Range`. */
  etag?: boolean | undefined
  /** Lets pages of other origins read the answers. Default: none may. */
  cors?: CorsOptions | undefined
  /** Lets an open range, or a request with `Prefer: wait`, wait for new items. */
  longPoll?: boolean | LongPollOptions<Rest> | undefined
}

/** The options, checked once, with all that can be worked out before a request comes. */
export interface Settings {
  defaultLimit: number
  maxLimit: number
  maxOffset: number
  refuse: boolean
  unit: string | undefined
  firstPage: number
  count: boolean
  envelope: boolean | ((envelope: Envelope) => unknown)
  sortable: readonly string[] | undefined
  /** Replaces the request's origin in links. */
  linkPrefix: string | undefined
  dialects: readonly [Dialect, ...Dialect[]]
  formats: readonly Format[] | undefined
  etag: boolean
  cors: Cors | undefined
  longPoll: LongPoll | undefined
  /** The paging parameters of all dialects, in lower case. */
  params: ReadonlyMap<string, string>
  vary: string
  expose: string
}

function demandList<T>(
  name: string,
  list: readonly T[] | undefined,
  of: string,
  ok: (item: T) => unknown,
): void {
  demand(list === undefined || (Array.isArray(list) && list.every(ok)), name, `an array of ${of}`, list)
}

function linkPrefix(baseUrl: string | undefined, relative: boolean): string | undefined {
  if (baseUrl === undefined) return relative ? '' : undefined
  const ok = /^https?:\/\/[^?#@]+$/i.test(baseUrl) && URL.canParse(baseUrl)
  demand(ok, 'baseUrl', 'an http(s) URL with no query', baseUrl)
  const url = new URL(baseUrl)
  return (relative ? url.pathname : url.href).replace(/\/$/, '')
}

function resolveLongPoll(option: true | LongPollOptions): LongPoll {
  demand(option === true || typeof option === 'object', 'longPoll', 'a boolean or an object', option)
  const { timeoutMs = 8000, intervalMs = 1000, waitFor, ...others } = option === true ? {} : option
  demandNoOthers('longPoll', others)
  demandInteger('timeoutMs', timeoutMs, 0)
  demandInteger('intervalMs', intervalMs, 1)
  demand(waitFor === undefined || typeof waitFor === 'function', 'waitFor', 'a function', waitFor)
  return { timeoutMs, intervalMs, waitFor }
}

export function resolveOptions(options: PaginationOptions, defaultDialects: readonly Dialect[]): Settings {
  demand(options && typeof options === 'object', 'options', 'an object', options)
  const {
    maxLimit = 1000,
    defaultLimit = Math.min(50, maxLimit),
    maxOffset = Number.MAX_SAFE_INTEGER,
    oversize = 'cut',
    unit,
    firstPage = 1,
    count = true,
    envelope = false,
    sortable,
    baseUrl,
    relativeLinks = false,
    dialects = defaultDialects,
    formats,
    etag = false,
    cors,
    longPoll,
    ...others
  } = options
  demandNoOthers('options', others)
  demandInteger('maxLimit', maxLimit, 1)
  demandInteger('defaultLimit', defaultLimit, 1)
  demand(defaultLimit <= maxLimit, 'defaultLimit', `at most maxLimit (${maxLimit})`, defaultLimit)
  demandInteger('maxOffset', maxOffset, 0)
  demand(firstPage === 0 || firstPage === 1, 'firstPage', '0 or 1', firstPage)
  demand(oversize === 'cut' || oversize === 'refuse', 'oversize', '"cut" or "refuse"', oversize)
  demand(unit === undefined || isUnit(unit), 'unit', 'one word', unit)
  demand(
    typeof envelope === 'boolean' || typeof envelope === 'function',
    'envelope',
    'a boolean or a function',
    envelope,
  )
  demandBooleans({ count, relativeLinks, etag })
  demandList('sortable', sortable, 'field names', (field) => field && typeof field === 'string')
  demandList('formats', formats, 'formats', (format) => format?.types && typeof format.write === 'function')
  demandList('dialects', dialects, 'dialects', (dialect) => dialect?.readQuery ?? dialect?.readHeaders)
  demand(dialects.length, 'dialects.length', '1 or more', 0)

  const all = (list: 'params' | 'requestHeaders' | 'responseHeaders'): string[] =>
    dialects.flatMap((dialect) => dialect[list] ?? [])
  const vary = unique([...all('requestHeaders'), formats && 'Accept', longPoll && 'Prefer'])
  return {
    defaultLimit,
    maxLimit,
    maxOffset,
    refuse: oversize === 'refuse',
    unit,
    firstPage,
    count,
    envelope,
    sortable,
    linkPrefix: linkPrefix(baseUrl, relativeLinks),
    // A copy: V8 loops over a frozen array several times more slowly.
    dialects: [...dialects] as [Dialect],
    formats: formats && [JSON_FORMAT, ...formats],
    etag,
    cors: cors ? createCors(cors, vary) : undefined,
    longPoll: longPoll ? resolveLongPoll(longPoll) : undefined,
    params: new Map(all('params').map((name) => [name.toLowerCase(), name.toLowerCase()])),
    vary,
    expose: unique([
      'Content-Range',
      'Accept-Ranges',
      'X-Total-Count',
      'Link',
      ...all('responseHeaders'),
      longPoll && 'Preference-Applied',
      etag && 'ETag',
    ]),
  }
}
