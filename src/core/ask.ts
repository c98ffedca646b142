import type { Ask, Dialect, Given } from './dialect.ts'
import { agree, type RequestInput } from './input.ts'

/** What all the dialects that claim a request ask for together. */
export interface Reading {
  /** The ask of the dialect that answers. */
  ask: Ask
  limit: Given<number> | undefined
  /** Every ask. Those that name a position must all mean the same one. */
  asks: Ask[]
}

const NONE = 0
const CLAIM = 1
const SIZE = 2
const POSITION = 3

const strength = (ask: Ask): number =>
  ask.offset || ask.page || ask.cursor || ask.suffix ? POSITION : ask.limit ? SIZE : CLAIM

/**
 * Picks the dialect that answers: the one with a position, else the one with a size, else any that
 * claims the request. A position in the URL hides the headers, so that a client which keeps its
 * header while it follows links moves on.
 */
export function readRequest(input: RequestInput): Reading {
  const { dialects } = input.settings
  let lead = input.dialect
  let best = NONE
  const reading: Reading = { ask: lead.fallback ?? {}, limit: undefined, asks: [] }
  const claim = (dialect: Dialect, ask: Ask): void => {
    reading.asks.push(ask)
    reading.limit ??= ask.limit
    if (strength(ask) > best) {
      best = strength(ask)
      lead = dialect
      reading.ask = ask
    }
  }

  for (const dialect of dialects) {
    input.dialect = dialect
    const ask = dialect.readQuery?.(input)
    if (ask) claim(dialect, ask)
  }
  input.dialect = lead
  for (const ask of reading.asks) agree(reading.limit, ask.limit)

  // Dialects can share a header, so one's complaint counts only if no other finds a position.
  let complaint: [Dialect, unknown] | undefined
  for (const dialect of best < POSITION ? dialects : []) {
    try {
      const ask = dialect.readHeaders?.(input, best === POSITION)
      if (ask) claim(dialect, ask)
    } catch (error) {
      complaint ??= [dialect, error]
    }
  }
  if (complaint && best < POSITION) {
    input.dialect = complaint[0]
    throw complaint[1]
  }
  input.dialect = lead
  reading.limit = reading.ask.limit ?? reading.limit
  return reading
}
