// Our parameters follow the user's. If one of theirs were missing, a client's value would take its place, and
// could choose the tenant.

import { demand } from '../../../contract/demand.ts'
import type { Driver } from '../driver.ts'
import { toProbe } from '../probe.ts'
import type { Query } from '../statements/fragments.ts'
import { allTokens } from '../statements/scan.ts'

const RULE = 'one for each placeholder in sql'

export async function checkParams(driver: Driver, query: Query): Promise<void> {
  const { sql, params, engine } = query
  if (engine.reusesParams) {
    const isMissing = (text: string): boolean => /^\$\d+$/.test(text) && Number(text.slice(1)) > params.length
    // The first test is quicker, but also sees those in quotes and comments.
    const lacksOne = sql.match(/\$\d+/g)?.some(isMissing) && allTokens(sql).some(isMissing)
    return demand(!lacksOne, 'params', RULE, params)
  }
  if (sql.split('?').length - 1 <= params.length) return
  const placeholders = new Set(allTokens(sql).flatMap((text, at, all) => numberOf(text, all[at + 1], at)))
  if (placeholders.size <= params.length) return
  // The user's function may add parameters of its own, so this sees whether the next one gets through.
  const probe = toProbe(driver, query)
  demand((await probe.read(probe.placeholder, ['x'])) === 'x', 'params', RULE, params)
}

/** `?1` is the same parameter each time, and a bare `?` is a new one. */
function numberOf(text: string, next: string | undefined, at: number): (string | number)[] {
  if (text !== '?') return []
  return [/^\d+$/.test(next ?? '') ? `${next}` : at]
}
