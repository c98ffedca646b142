import { finerDigits, LEAST_MILLISECONDS, parseDate } from '../../contract/date.ts'
import type { Comparison, FilterValue, Logic, TextTest } from '../../contract/filter.ts'
import { isMissing, valueAt } from '../field.ts'
import type { Gathered } from '../filter/gather.ts'
import { gather } from '../filter/gather.ts'
import { toNeedle } from '../filter/needle.ts'

type Test = (value: unknown) => boolean

/** A date as picoseconds, or NaN. */
function timeOf(value: unknown): bigint | number {
  const date = typeof value === 'string' ? parseDate(value) : value
  if (date instanceof Date)
    return isMissing(date)
      ? Number.NaN
      : BigInt(date.getTime()) * 10n ** 9n + BigInt(finerDigits(date).padEnd(9, '0'))
  const number = Number(value)
  const microseconds = Math.round(number * (Math.abs(number) < LEAST_MILLISECONDS ? 1e6 : 1e3))
  return Number.isFinite(microseconds) ? BigInt(microseconds) * 10n ** 6n : Number.NaN
}

/** A stored value in a form that compares with values like `sample`, or NaN. Drivers give booleans as 1, and big numbers as text. */
function comparable(value: unknown, sample: FilterValue | undefined): string | number | bigint {
  if (sample instanceof Date) return timeOf(value)
  if (typeof sample === 'string') return value instanceof Date ? value.toJSON() : `${value}`
  if (typeof sample === 'bigint' && /^-?\d+$/.test(`${value}`)) return BigInt(value as string)
  return value === '' ? Number.NaN : Number(value)
}

const RANGES: Record<Exclude<Comparison, 'eq' | 'ne'>, (one: unknown, other: unknown) => boolean> = {
  lt: (one, other) => (one as number) < (other as number),
  lte: (one, other) => (one as number) <= (other as number),
  gt: (one, other) => (one as number) > (other as number),
  gte: (one, other) => (one as number) >= (other as number),
}

function rangeTest(op: keyof typeof RANGES, value: FilterValue): Test {
  const wanted = comparable(value, value)
  // Numbers sort as numbers, also in a field that is declared as text.
  const isNumeric = (stored: unknown): boolean =>
    typeof value === 'string' && (typeof stored === 'number' || typeof stored === 'bigint')
  return (stored) => RANGES[op](isNumeric(stored) ? stored : comparable(stored, value), wanted)
}

function listTest(values: readonly FilterValue[]): Test {
  const [sample] = values
  const wanted = new Set(values.map((value) => comparable(value, sample)))
  return (stored) => wanted.has(comparable(stored, sample))
}

function toPattern({ op, value, matchCase, wildcards }: TextTest): RegExp {
  const { text, from, to } = toNeedle(value, matchCase)
  const escaped = (letter: string): string => `\\u{${letter.codePointAt(0)?.toString(16)}}`
  const formsOf = (letter: string): string =>
    `[${[letter, ...from.filter((_, at) => to[at] === letter)].map(escaped).join('')}]`
  const forms = Array.from(text, (letter, at) => (wildcards?.includes(at) ? '.' : formsOf(letter)))
  const start = op === 'startsWith' || op === 'eqIgnoreCase' ? '^' : ''
  const end = op === 'endsWith' || op === 'eqIgnoreCase' ? '$' : ''
  return new RegExp(start + forms.join('') + end, 'su')
}

/** A long pattern is slow to compile, so that waits for a value that is long enough to match. */
function textTest(test: TextTest): Test {
  const { length } = [...test.value]
  let pattern: RegExp | undefined
  return (stored) => {
    const text = `${stored}`
    if (text.length < length) return false
    pattern ??= toPattern(test)
    return pattern.test(text)
  }
}

/** A field that holds an array passes if one of its entries does. */
const orAnEntry =
  (test: Test): Test =>
  (stored) =>
    Array.isArray(stored) ? stored.some((entry) => !isMissing(entry) && test(entry)) : test(stored)

/** The test for a value that is not missing. */
function testOf(condition: Gathered): Test {
  switch (condition.op) {
    case 'isNull':
      return () => !condition.value
    case 'eq':
    case 'in':
      return orAnEntry(listTest([condition.value].flat()))
    case 'ne':
    case 'notIn': {
      const values = [condition.value].flat()
      const isListed = orAnEntry(listTest(values))
      const isOfType = (stored: unknown): boolean =>
        Array.isArray(stored) || !Number.isNaN(comparable(stored, values[0]))
      return (stored) => isOfType(stored) && !isListed(stored)
    }
    case 'search':
      return orAnEntry(textTest({ op: 'contains', value: condition.value }))
    case 'contains':
    case 'startsWith':
    case 'endsWith':
    case 'eqIgnoreCase':
      return orAnEntry(textTest(condition))
    default:
      return orAnEntry(rangeTest(condition.op, condition.value))
  }
}

function itemTest(condition: Gathered, isNegated = false): Test {
  const test = testOf(condition)
  const fields = [condition.field].flat()
  const takesMissing =
    condition.op === 'isNull' ? condition.value : 'orNull' in condition && !!condition.orNull
  return (item) =>
    fields.some((field) => {
      const value = valueAt(item, field)
      return isMissing(value) ? takesMissing : test(value) !== isNegated
    })
}

function treeTest(tree: Gathered | Logic): Test {
  if (tree.op === 'and') return matcher(tree.of)
  if (tree.op === 'or') {
    const tests = tree.of.map(treeTest)
    return (item) => tests.some((test) => test(item))
  }
  if (tree.op !== 'not') return itemTest(tree)
  if (tree.of.op !== 'search') return itemTest(tree.of, true)
  const isFound = itemTest(tree.of)
  return (item) => !isFound(item)
}

/** Whether an item passes a filter, by the same rules as in SQL. */
export function matcher(filter: readonly Logic[]): (item: unknown) => boolean {
  const tests = gather(filter).map(treeTest)
  return (item) => tests.every((test) => test(item))
}
