import { agree } from '../../contract/agree.ts'
import type { Ask, Dialect } from '../../contract/dialect.ts'
import { PaginationError } from '../../contract/error.ts'
import type { RequestInput } from './input.ts'

/** The dialect that answers a request, and what was read in it. */
export interface Choice {
  dialect: Dialect
  /** That dialect's own ask. */
  ask: Ask
  /** The ask of every dialect that claims the request. Those that name a position must mean the same one. */
  asks: readonly Ask[]
  /** Why the request cannot be read. The dialect still writes the error. */
  error?: unknown
}

const MAX_URL_LENGTH = 16_384

const hasPosition = (ask: Ask): boolean => !!(ask.offset || ask.page || ask.cursor || ask.suffix)

/** A position outranks a size, and a size outranks a bare claim. */
function rank(ask: Ask): number {
  if (hasPosition(ask)) return 2
  return ask.limit ? 1 : 0
}

function withClaim(choice: Choice, dialect: Dialect, ask: Ask | undefined): Choice {
  if (!ask) return choice
  const asks = [...choice.asks, ask]
  const wins = asks.length === 1 || rank(ask) > rank(choice.ask)
  return wins ? { dialect, ask, asks } : { dialect: choice.dialect, ask: choice.ask, asks }
}

const isPlaced = ({ ask, asks }: Choice): boolean => asks.length > 0 && hasPosition(ask)

function byQuery(input: RequestInput, unclaimed: Choice): Choice {
  let choice = unclaimed
  for (const dialect of input.settings.dialects) {
    try {
      choice = withClaim(choice, dialect, dialect.readQuery?.(input))
    } catch (error) {
      return { ...choice, dialect, error }
    }
  }
  try {
    let limit: Ask['limit']
    for (const ask of choice.asks) limit = agree(limit, ask.limit)
    // A size that came alone goes with the position, so that links can keep its spelling.
    const alone = choice.asks.find((ask) => rank(ask) === 1)
    return alone && !choice.ask.limit ? { ...choice, ask: { ...choice.ask, limit: alone.limit } } : choice
  } catch (error) {
    return { ...choice, error }
  }
}

/** Dialects can share a header, so one's error counts only if no other finds a position. */
function byHeaders(input: RequestInput, fromQuery: Choice): Choice {
  let choice = fromQuery
  let refused: Choice | undefined
  for (const dialect of input.settings.dialects) {
    try {
      choice = withClaim(choice, dialect, dialect.readHeaders?.(input, isPlaced(choice)))
    } catch (error) {
      refused ??= { ...choice, dialect, error }
    }
  }
  return refused && !isPlaced(choice) ? refused : choice
}

/**
 * Lets each dialect read the request, and picks the one that answers. A position in the URL hides the
 * headers, so that a client which keeps its header while it follows links moves on.
 */
export function chooseDialect(input: RequestInput): Choice {
  const dialect = input.settings.dialects[0]
  const unclaimed: Choice = { dialect, ask: dialect.fallback ?? {}, asks: [] }
  if (input.urlLength > MAX_URL_LENGTH) {
    const detail = `The URL must be at most ${MAX_URL_LENGTH} characters.`
    return { ...unclaimed, error: new PaginationError('url_too_long', detail, { status: 414 }) }
  }
  const choice = byQuery(input, unclaimed)
  return 'error' in choice || isPlaced(choice) ? choice : byHeaders(input, choice)
}
