import type { Given } from './dialect.ts'
import { conflict } from './error.ts'

/** The first of two spellings of one value. It is a 400 if they differ. */
export function agree<Value>(
  one: Given<Value> | undefined,
  other: Given<Value> | undefined,
): Given<Value> | undefined {
  if (one && other && one.value !== other.value) throw conflict(one.name, other.name)
  return one ?? other
}
