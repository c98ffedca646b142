import { PaginationError } from '../contract/error.ts'

/** What a check has found. It is thrown, since the rest of that check would only find it again. */
export class Problem extends Error {
  /** A problem that shows in many requests is told once for each reason. */
  readonly reason: string

  constructor(request: string, effect: string, reason: string) {
    super(`GET ${request} ${effect}. ${reason}`)
    this.reason = reason
  }
}

/** A problem after which nothing else can be checked. */
export class FatalProblem extends Problem {}

export const tooFewValues = (request: string, field: string): Problem =>
  new Problem(
    request,
    'has too little data to be checked',
    `The items need at least two different values of "${field}", besides NULL.`,
  )

/** Runs one check, and notes the problem that it finds. */
export type Attempt = (check: () => Promise<unknown>) => Promise<void>

/** Runs checks, and gives a sentence for each problem. A request that the endpoint refuses is none. */
export async function problemsOf(checks: (attempt: Attempt) => Promise<void>): Promise<string[]> {
  const found = new Map<string, string>()
  function note(error: unknown): void {
    if (error instanceof PaginationError) return
    if (!(error instanceof Problem)) throw error
    if (!found.has(error.reason)) found.set(error.reason, error.message)
  }
  const attempt: Attempt = async (check) => {
    await check().catch((error: unknown) => {
      if (error instanceof FatalProblem) throw error
      note(error)
    })
  }
  await checks(attempt).catch(note)
  return [...found.values()]
}
