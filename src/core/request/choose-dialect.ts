import { agree } from '../../contract/agree.ts'
import type { Ask, Dialect } from '../../contract/dialect.ts'
import { PaginationError } from '../../contract/error.ts'
import type { RequestInput } from './input.ts'

/** The dialect that answers a request, and what was read in it. */
export interface Choice {
  readonly dialect: Dialect
  /** That dialect's own ask. */
  readonly ask: Ask
  /** The ask of every dialect that claims the request. Those that name a position must mean the same one. */
  readonly asks: readonly Ask[]
  /** Why the request cannot be read. The dialect still writes the error. */
  readonly error?: unknown
}

const MAX_URL_LENGTH = 16_384

/**
 * Lets each dialect read the request, and picks the one that answers. A position in the URL hides the
 * headers, so that a client which keeps its header while it follows links moves on.
 */
export function chooseDialect(input: RequestInput): Choice {
  const [first] = input.settings.dialects
  const unclaimed: Choice = { dialect: first, ask: first.fallback ?? {}, asks: [] }
  if (input.request.url.length > MAX_URL_LENGTH) return { ...unclaimed, error: urlTooLong() }
  const choice = byQuery(unclaimed, input)
  return 'error' in choice || isPlaced(choice) ? choice : byHeaders(choice, input)
}

const urlTooLong = (): PaginationError =>
  new PaginationError('url_too_long', `The URL must be at most ${MAX_URL_LENGTH} characters.`, {
    status: 414,
  })

function byQuery(unclaimed: Choice, input: RequestInput): Choice {
  let choice = unclaimed
  for (const dialect of input.settings.dialects) {
    try {
      choice = withClaim(choice, dialect, dialect.readQuery?.(input))
    } catch (error) {
      return { ...choice, dialect, error }
    }
  }
  return choice.asks.length > 1 ? withAgreedSize(choice) : choice
}

/** Dialects can share a header, so one's error counts only if no other finds a position. */
function byHeaders(unplaced: Choice, input: RequestInput): Choice {
  let choice = unplaced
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

function withClaim(choice: Choice, dialect: Dialect, ask: Ask | undefined): Choice {
  if (!ask) return choice
  if (choice.asks.length === 0) return { dialect, ask, asks: [ask] }
  const asks = [...choice.asks, ask]
  return rank(ask) > rank(choice.ask) ? { dialect, ask, asks } : { ...choice, asks }
}

/** A size that came alone goes with the position, so that links can keep its spelling. */
function withAgreedSize(choice: Choice): Choice {
  try {
    choice.asks.reduce<Ask['limit']>((size, ask) => agree(size, ask.limit), undefined)
  } catch (error) {
    return { ...choice, error }
  }
  const alone = !choice.ask.limit && choice.asks.find((ask) => rank(ask) === 1)
  return alone ? { ...choice, ask: { ...choice.ask, limit: alone.limit } } : choice
}

/** An ask with a filter outranks a position, a position outranks a size, and a size outranks a bare claim. */
function rank(ask: Ask): number {
  if (ask.filter) return 3
  if (hasPosition(ask)) return 2
  return ask.limit ? 1 : 0
}

const hasPosition = (ask: Ask): boolean => !!(ask.offset || ask.page || ask.cursor || ask.suffix)

export const isPlaced = ({ asks }: Choice): boolean => asks.some(hasPosition)
