// Finds values that are out of order under every collation. Text can follow an enum or any language, so only
// a little can be demanded of it.

import { parseDate } from '../contract/date.ts'
import type { Sort } from '../contract/page.ts'
import { isMissing } from '../sources/field.ts'
import { looseTextOf } from './values.ts'

type Pair = [unknown, unknown]

interface Sorted {
  direction: Sort['direction']
  /** As it is declared in the filters. */
  type: string | undefined
  /** The field has a list of values, and so may be an enum. */
  isListed: boolean
}

/** Fewer different texts than this may be the labels of an enum. */
const MANY = 20

/** A value as something that `<` orders, if it is a number, a boolean or a date. */
function magnitudeOf(value: unknown, type: string | undefined): number | bigint | undefined {
  if (typeof value === 'bigint') return value
  if (typeof value === 'number' || typeof value === 'boolean' || value instanceof Date) return +value
  if (type === 'date' && typeof value === 'string') return +parseDate(value)
  return type === 'number' || type === 'bigint' ? Number(`${value}`) : undefined
}

const pairsOf = <Value>(values: readonly Value[]): [Value, Value][] =>
  values.slice(1).map((value, at) => [values[at] as Value, value])

/** In any order, only what may be equal comes between two values that are the same. */
function findScattered(values: readonly unknown[]): Pair | undefined {
  const passed = new Set<unknown>()
  let run: unknown[] = []
  for (const value of values) {
    if (looseTextOf(value) !== looseTextOf(run[0])) {
      if (passed.has(value)) return [run[0], value]
      for (const one of run) passed.add(one)
      run = []
    }
    run.push(value)
  }
  return undefined
}

/** Collations disagree about a few neighbours in ASCII text, but in another field's order half are the wrong way round. */
function findUnalphabetical(values: readonly unknown[]): Pair | undefined {
  const texts = [...new Set(values)].filter((value) => typeof value === 'string' && /^[ -~]+$/.test(value))
  if (texts.length < MANY) return undefined
  const collator = new Intl.Collator('en', { numeric: true })
  const wrong = pairsOf(texts as string[]).filter(
    ([one, other]) =>
      one > other && looseTextOf(one) > looseTextOf(other) && collator.compare(one, other) > 0,
  )
  // Texts that repeat much may be a long enum, but nobody declares one backwards.
  const share = texts.length < values.length / 2 ? 3 / 4 : 1 / 4
  return wrong.length > share * texts.length ? wrong[0] : undefined
}

function findInAscending(values: readonly unknown[], { type, isListed }: Sorted): Pair | undefined {
  const magnitudes = values.map((value) => magnitudeOf(value, type))
  if (magnitudes.includes(undefined))
    return findScattered(values) ?? (isListed ? undefined : findUnalphabetical(values))
  const at = pairsOf(magnitudes as number[]).findIndex(([one, other]) => one > other)
  return at < 0 ? undefined : [values[at], values[at + 1]]
}

/** Two values that came one after the other and must not have. NULLs can go anywhere. */
export function findDisorder(all: readonly unknown[], sorted: Sorted): unknown[] | undefined {
  const values = all.filter((value) => !isMissing(value))
  if (sorted.direction === 'asc') return findInAscending(values, sorted)
  return findInAscending(values.reverse(), sorted)?.reverse()
}
