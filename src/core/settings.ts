import {
  demand,
  demandBooleans,
  demandInteger,
  demandList,
  demandNoOthers,
  demandOneOf,
  demandType,
} from '../contract/demand.ts'
import type { Dialect, Given, Input } from '../contract/dialect.ts'
import type { Format } from '../contract/format.ts'
import type { Envelope, Sort } from '../contract/page.ts'
import { unique } from '../http/headers.ts'
import { isUnit } from '../http/range.ts'
import type { Filters, LongPollOptions, PaginationOptions } from './options.ts'
import { type Cors, createCors } from './response/cors.ts'
import { JSON_FORMAT } from './response/json-format.ts'

/** How clients usually speak. The core names no dialect, so it is given these. */
export interface Conventions {
  /** Used unless the options list others. */
  dialects: readonly Dialect[]
  /** Each sort that the query spells, whatever the dialects. */
  readSorts(input: Input): Given<readonly Sort[]>[]
  /** Matches a `name=value` that clients send unasked, and that changes no answer. */
  idleParams: RegExp
}

export interface LongPoll extends LongPollOptions<unknown[]> {
  timeoutMs: number
  intervalMs: number
}

/** The options, checked once, with all that can be worked out before a request comes. */
export interface Settings {
  defaultLimit: number
  maxLimit: number
  maxOffset: number
  oversize: 'cut' | 'refuse'
  unit: string | undefined
  firstPage: number
  count: boolean
  envelope: boolean | ((envelope: Envelope) => unknown)
  allowParams: readonly string[] | undefined
  pagesBy: PaginationOptions['pagesBy']
  sortable: readonly string[] | undefined
  filters: Filters | undefined
  sortParams: readonly string[]
  readSorts: Conventions['readSorts']
  idleParams: RegExp
  /** Replaces the request's origin in links. */
  linkPrefix: string | undefined
  dialects: readonly [Dialect, ...Dialect[]]
  formats: readonly Format[] | undefined
  etag: boolean
  cors: Cors | undefined
  longPoll: LongPoll | undefined
  /** The paging parameters of all dialects, in lower case. */
  params: ReadonlySet<string>
  vary: string
  /** On a cursor page `Prefer` can ask for the total, whatever the dialects. */
  cursorVary: string
  expose: string
}

const isName = (name: unknown): unknown => typeof name === 'string' && name

function linkPrefix(baseUrl: string | undefined, relative: boolean): string | undefined {
  if (baseUrl === undefined) return relative ? '' : undefined
  const ok = /^https?:\/\/[^?#@]+$/i.test(baseUrl) && URL.canParse(baseUrl)
  demand(ok, 'baseUrl', 'an http(s) URL with no query', baseUrl)
  const url = new URL(baseUrl)
  return (relative ? url.pathname : url.href).replace(/\/$/, '')
}

function resolveLongPoll(option: true | LongPollOptions): LongPoll {
  demand(option === true || typeof option === 'object', 'longPoll', 'a boolean or an object', option)
  // `true` has none of these fields, so it gets the defaults.
  const { timeoutMs = 8000, intervalMs = 1000, waitFor, ...others } = option as LongPollOptions
  demandNoOthers('longPoll', others)
  demandInteger('timeoutMs', timeoutMs, 0)
  demandInteger('intervalMs', intervalMs, 1)
  if (waitFor !== undefined) demandType('waitFor', waitFor, 'function')
  return { timeoutMs, intervalMs, waitFor }
}

export function toSettings(options: PaginationOptions, conventions: Conventions): Settings {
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
    allowParams,
    pagesBy,
    sortable,
    filters,
    baseUrl,
    relativeLinks = false,
    dialects = conventions.dialects,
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
  demandOneOf('firstPage', firstPage, 0, 1)
  demandOneOf('oversize', oversize, 'cut', 'refuse')
  if (pagesBy) demandOneOf('pagesBy', pagesBy, 'offset', 'cursor')
  demand(unit === undefined || isUnit(unit), 'unit', 'one word', unit)
  demandType('envelope', envelope, 'boolean', 'function')
  demandBooleans({ count, relativeLinks, etag })
  demandList('allowParams', allowParams, 'names', isName)
  demandList('sortable', sortable, 'names', isName)
  demand(!filters || typeof filters.read === 'function', 'filters', 'the result of filters()', filters)
  demandList('formats', formats, 'formats', (format) => format?.types && typeof format.write === 'function')
  demandList('dialects', dialects, 'dialects', (dialect) => dialect?.readQuery ?? dialect?.readHeaders)
  demandInteger('dialects.length', dialects.length, 1)

  const all = (list: 'params' | 'sortParams' | 'requestHeaders' | 'responseHeaders'): string[] =>
    dialects.flatMap((dialect) => dialect[list] ?? [])
  const vary = unique([
    ...all('requestHeaders'),
    (formats ?? filters?.reply) && 'Accept',
    longPoll && 'Prefer',
  ])
  return {
    defaultLimit,
    maxLimit,
    maxOffset,
    oversize,
    unit,
    firstPage,
    count,
    envelope,
    allowParams,
    pagesBy,
    sortable,
    filters,
    sortParams: all('sortParams'),
    readSorts: conventions.readSorts,
    idleParams: conventions.idleParams,
    linkPrefix: linkPrefix(baseUrl, relativeLinks),
    // A copy: V8 loops over a frozen array several times more slowly.
    dialects: [...dialects] as [Dialect],
    formats: formats && [JSON_FORMAT, ...formats],
    etag,
    cors: cors && createCors(cors, vary),
    longPoll: longPoll ? resolveLongPoll(longPoll) : undefined,
    params: new Set(all('params').map((name) => name.toLowerCase())),
    vary,
    cursorVary: unique([vary, 'Prefer']),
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
