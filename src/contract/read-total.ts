import { demand } from './demand.ts'

/** A count as drivers give it: a number, a bigint or digits. Null is unknown. */
export type Total = number | bigint | string | null | undefined

export function readTotal(name: string, total: unknown): number | undefined {
  if (total == null) return undefined
  const digits = typeof total === 'bigint' || (typeof total === 'string' && /^\d+$/.test(total))
  const value = digits ? Number(total) : total
  demand(Number.isSafeInteger(value) && (value as number) >= 0, name, 'an awaited count of 0 or more', total)
  return value as number
}
