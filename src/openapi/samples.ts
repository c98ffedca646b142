// Dialects, presets and envelopes each shape a response in their own way. So that a description holds for
// any of them, it is read off sample responses, which come from the same steps as real ones.
import { PaginationError } from '../contract/error.ts'
import type { Envelope, Page, PageResult } from '../contract/page.ts'
import { toOutcome } from '../core/handler/to-outcome.ts'
import { chooseDialect } from '../core/request/choose-dialect.ts'
import { RequestInput } from '../core/request/input.ts'
import { toPage } from '../core/request/to-page.ts'
import { buildLinks } from '../core/response/build-links.ts'
import { type ResponseParts, writeError, writePage } from '../core/response/write.ts'
import type { Settings } from '../core/settings.ts'

/** Stands in for each item. Where it comes out unchanged, the item's schema goes. */
export const ITEM = { 'with-pagination': 'item' }

export type Sample = ResponseParts & { headers: Record<string, string> }

export const inputOf = (
  settings: Settings,
  query: string,
  headers: Record<string, string> = {},
): RequestInput => new RequestInput(new Request(`http://localhost/items?${query}`, { headers }), settings)

/** The unit of the `Range` header, if the endpoint reads one. */
export function rangeUnitOf({ dialects, unit = 'items', pagesBy }: Settings): string | undefined {
  const reads = dialects.some(({ requestHeaders }) => requestHeaders?.some((name) => /^range$/i.test(name)))
  return reads && pagesBy !== 'cursor' ? unit : undefined
}

type Handler = (page: Page) => PageResult

const failing =
  (status: number): Handler =>
  () => {
    throw new PaginationError('sample', 'A sample.', { status })
  }

/** Pages in the middle with a total and without, a last page, and empty ones. */
const RESULTS: readonly Handler[] = [
  ({ limit, offset }) => ({
    items: limit ? [ITEM] : [],
    total: offset + 3 * limit + 1,
    next: 'after',
    prev: 'before',
  }),
  ({ limit }) => ({ items: limit ? [ITEM] : [], hasMore: true, next: 'after' }),
  ({ limit }) => ({ items: limit ? [ITEM] : [], hasMore: false }),
  () => ({ items: [], total: 0 }),
  () => ({ items: [] }),
]

/** The flow of `serve`, without its waiting. */
function respond(input: RequestInput, handler: Handler): Sample[] {
  const choice = chooseDialect(input)
  try {
    const page = toPage(choice, input)
    const outcome = toOutcome(handler(page), page, choice.ask, input.settings.pagesBy)
    return [
      writePage(outcome, buildLinks(outcome, page, choice.dialect, input), choice.dialect, input) as Sample,
    ]
  } catch (error) {
    // A TypeError shows a result that no handler of this endpoint may give.
    return error instanceof PaginationError ? [writeError(error, choice.dialect, input) as Sample] : []
  }
}

/** An envelope function may fail to read the stand-in. An empty page shows its shape all the same. */
function tolerant(envelope: Settings['envelope']): Settings['envelope'] {
  if (typeof envelope !== 'function') return envelope
  return (fields: Envelope): unknown => {
    try {
      return envelope(fields)
    } catch {
      return envelope(Object.assign(fields, { items: [] }))
    }
  }
}

/** The responses to these query parameters, each with the values 0 and 1, and to good and bad ranges. */
export function samplesOf(given: Settings, names: readonly string[]): Sample[] {
  const settings = { ...given, envelope: tolerant(given.envelope) }
  const unit = rangeUnitOf(settings)
  const bare = inputOf(settings, '')
  const queries = names.flatMap((name) =>
    [0, 1].map((value) => inputOf(settings, `${encodeURIComponent(name)}=${value}`)),
  )
  const spans = unit ? ['0-0', '1-1', '0-999999', '1-0', 'x'] : []
  const ranges = spans.map((span) => inputOf(settings, '', { range: `${unit}=${span}` }))
  const errors = [
    400,
    414,
    ...(settings.pagesBy === 'offset' ? [] : [404, 410]),
    ...(settings.etag ? [412] : []),
  ]
  return [
    ...[bare, ...queries, ...ranges].flatMap((input) =>
      RESULTS.flatMap((handler) => respond(input, handler)),
    ),
    ...[bare, ...ranges.slice(0, 1)].flatMap((input) =>
      errors.flatMap((status) => respond(input, failing(status))),
    ),
  ]
}
