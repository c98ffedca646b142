import type { Sort } from '../../contract/page.ts'
import { valueAt } from '../field.ts'
import { spellsNumber } from '../spells-number.ts'

/** What a value is sorted as. Null is a missing one. */
type Key = string | number | bigint | boolean | null

/** A term of a sort. With `isNumber`, text of digits is sorted as the number that it spells. */
export type Term = Sort & { isNumber?: boolean | undefined }

/** Compares the item at any index with the one at a fixed index. Only that item itself gives 0. */
export type Against = (index: number) => number

function toKey(value: unknown): Key {
  if (typeof value === 'string') return value
  if (typeof value === 'number') return Number.isNaN(value) ? null : value
  if (Object(value) !== value) return (value ?? null) as Key
  // As `<` reads an object: a date by its time, and an array as text.
  const primitive = (value as object).valueOf()
  return Object(primitive) === primitive ? `${value}` : toKey(primitive)
}

function toNumber(key: Key): Key {
  if (typeof key !== 'string' || !spellsNumber(key)) return key
  return /^-?\d{16,}$/.test(key) ? BigInt(key) : Number(key)
}

/** Missing values go to one end, and text after all else, so that the order is total whatever the data. */
function compareUnlike(a: Key, b: Key, { direction, nulls }: Sort): number {
  const sign = direction === 'asc' ? 1 : -1
  const nullsFirst = nulls ? nulls === 'first' : direction === 'asc'
  if (a === null || b === null) return (+(b === null) - +(a === null)) * (nullsFirst ? 1 : -1)
  return sign * (+(typeof a === 'string') - +(typeof b === 'string') || +(a > b) - +(a < b))
}

/** `rest` decides the ties. */
function byTerm(items: readonly unknown[], term: Term, fixed: number, rest: Against): Against {
  const { field, isNumber } = term
  const sign = term.direction === 'asc' ? 1 : -1
  function keyAt(index: number): Key {
    const key = toKey(valueAt(items[index], field))
    return isNumber ? toNumber(key) : key
  }
  const b = keyAt(fixed)
  // Numbers and text each have code of their own, since engines compile a `<` for the types that it has seen.
  if (typeof b === 'number') {
    return (index) => {
      const a = keyAt(index)
      if (typeof a !== 'number') return compareUnlike(a, b, term) || rest(index)
      return a === b ? rest(index) : sign * (a < b ? -1 : 1)
    }
  }
  return (index) => {
    const a = keyAt(index)
    if (typeof a !== 'string' || typeof b !== 'string') return compareUnlike(a, b, term) || rest(index)
    return a === b ? rest(index) : sign * (a < b ? -1 : 1)
  }
}

export const against = (items: readonly unknown[], sort: readonly Term[], fixed: number): Against =>
  sort.reduceRight<Against>(
    (rest, term) => byTerm(items, term, fixed, rest),
    (index) => index - fixed,
  )
