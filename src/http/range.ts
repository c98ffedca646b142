import { invalid, PaginationError } from '../contract/error.ts'

const MAX_RANGE_LENGTH = 200
const UNIT = /^[\w!#$%&'*+.^`|~-]{1,64}$/
const SPAN = /^\s*(?:(\d+)\s*-\s*(\d+|\*)?|-\s*(\d+))\s*$/

/** A range of items: `first` and a `size` that is `Infinity` for an open end, or the last `size` items. */
export interface Span {
  first: number | undefined
  size: number
}

export const isUnit = (text: unknown): text is string => typeof text === 'string' && UNIT.test(text)

/** The unit of `items=0-4`. A bare `0-4` has none. */
export const unitOf = (header: string): string | undefined => /^([^=]*)=/.exec(header)?.[1]?.trim()

export function malformedRange(header: string): PaginationError {
  const rule = `like items=0-24, in at most ${MAX_RANGE_LENGTH} characters`
  return invalid('Range', rule, header, 'invalid_range')
}

export function unsatisfiable(reason: string, headers?: Record<string, string | undefined>): PaginationError {
  return new PaginationError('range_not_satisfiable', `Range ${reason}.`, { status: 416, headers })
}

/** A range that cannot be read is a 400; one that reads but cannot be served is a 416. */
export function parseSpan(header: string): Span {
  const spans = header.slice(header.indexOf('=') + 1)
  if (header.length > MAX_RANGE_LENGTH) throw malformedRange(header)
  const match = SPAN.exec(spans)
  if (!match) {
    const several = spans.split(',').every((span) => SPAN.test(span))
    throw several ? unsatisfiable('must name one range only') : malformedRange(header)
  }
  const [, first, last = '*', suffix] = match
  if (suffix) return { first: undefined, size: Number(suffix) }
  const size = last === '*' ? Infinity : Number(last) - Number(first) + 1
  if (size < 1) throw unsatisfiable('must not end before it starts')
  return { first: Number(first), size }
}
