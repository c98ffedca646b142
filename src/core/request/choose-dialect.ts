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
  asks: Ask[]
  /** Why the request cannot be read. The dialect still writes the error. */
  error?: unknown
}

const MAX_URL_LENGTH = 16_384

const hasPosition = (ask: Ask): boolean => !!(ask.offset || ask.page || ask.cursor || ask.suffix)

/** A grid's whole request outranks a position, a position outranks a size, and a size outranks a bare claim. */
function rank(ask: Ask): number {
  if (ask.filter) return 3
  if (hasPosition(ask)) return 2
  return ask.limit ? 1 : 0
}

function claim(choice: Choice, dialect: Dialect, ask: Ask | undefined): void {
  if (ask && (choice.asks.push(ask) === 1 || rank(ask) > rank(choice.ask))) {
    choice.dialect = dialect
    choice.ask = ask
  }
}

const isPlaced = ({ asks }: Choice): boolean => asks.some(hasPosition)

/** A size that came alone goes with the position, so that links can keep its spelling. */
function agreeOnSize(choice: Choice): void {
  let limit: Ask['limit']
  for (const ask of choice.asks) limit = agree(limit, ask.limit)
  const alone = !choice.ask.limit && choice.asks.find((ask) => rank(ask) === 1)
  if (alone) choice.ask = { ...choice.ask, limit: alone.limit }
}

/** Dialects can share a header, so one's error counts only if no other finds a position. */
function byHeaders(choice: Choice, input: RequestInput): Choice {
  let refused: Choice | undefined
  for (const dialect of input.settings.dialects) {
    try {
      claim(choice, dialect, dialect.readHeaders?.(input, isPlaced(choice)))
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
  const { dialects } = input.settings
  let dialect = dialects[0]
  const choice: Choice = { dialect, ask: dialect.fallback ?? {}, asks: [] }
  try {
    if (input.request.url.length > MAX_URL_LENGTH) {
      throw new PaginationError('url_too_long', `The URL must be at most ${MAX_URL_LENGTH} characters.`, {
        status: 414,
      })
    }
    for (dialect of dialects) claim(choice, dialect, dialect.readQuery?.(input))
    dialect = choice.dialect
    agreeOnSize(choice)
  } catch (error) {
    return { ...choice, dialect, error }
  }
  return isPlaced(choice) ? choice : byHeaders(choice, input)
}
