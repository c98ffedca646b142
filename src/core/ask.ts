import type { Ask, Dialect, Given } from './dialect.ts'
import { agree, type RequestInput } from './input.ts'

interface Claim {
  dialect: Dialect
  ask: Ask
}

/** What all the dialects that claim a request ask for together. */
export interface Reading {
  /** The ask of the dialect that answers. */
  ask: Ask
  limit: Given<number> | undefined
  /** Every ask that names a position. They must all mean the same one. */
  positions: Ask[]
}

const hasPosition = ({ ask }: Claim): boolean => Boolean(ask.offset || ask.page || ask.cursor || ask.suffix)

function queryClaims(input: RequestInput): Claim[] {
  const claims: Claim[] = []
  for (const dialect of input.settings.dialects) {
    input.dialect = dialect
    const ask = dialect.readQuery?.(input)
    if (ask) claims.push({ dialect, ask })
  }
  return claims
}

/** Dialects can share a header, so one's complaint counts only if no other finds a position. */
function headerClaims(input: RequestInput): Claim[] {
  const claims: Claim[] = []
  let complaint: { dialect: Dialect; error: unknown } | undefined
  for (const dialect of input.settings.dialects) {
    try {
      const ask = dialect.readHeaders?.(input)
      if (ask) claims.push({ dialect, ask })
    } catch (error) {
      complaint ??= { dialect, error }
    }
  }
  if (complaint && !claims.some(hasPosition)) {
    input.dialect = complaint.dialect
    throw complaint.error
  }
  return claims
}

/**
 * Picks the dialect that answers: the one with a position, else the one with a size, else any that
 * claims the request. A position in the URL hides the headers, so that a client which keeps its
 * header while it follows links moves on.
 */
export function readRequest(input: RequestInput): Reading {
  const inQuery = queryClaims(input)
  const claims = inQuery.some(hasPosition) ? inQuery : [...inQuery, ...headerClaims(input)]
  const positioned = claims.filter(hasPosition)
  const lead = positioned[0] ?? claims.find(({ ask }) => ask.limit) ?? claims[0]
  input.dialect = lead?.dialect ?? input.settings.dialects[0]
  const ask = lead?.ask ?? input.dialect.fallback ?? {}
  let limit: Given<number> | undefined
  for (const claim of inQuery) limit = agree(limit, claim.ask.limit)
  return {
    ask,
    limit: ask.limit ?? limit ?? claims.find((claim) => claim.ask.limit)?.ask.limit,
    positions: positioned.map((claim) => claim.ask),
  }
}
