import { LEAST_MILLISECONDS, parseDate } from '../../contract/date.ts'
import type { Comparison, Condition, FilterValue, TextMatch } from '../../contract/filter.ts'
import { toNeedle } from '../needle.ts'
import { fieldOf, isMissing } from './field.ts'

type Test = (value: unknown) => boolean

function timeOf(value: unknown): number {
  if (typeof value === 'string') return parseDate(value)
  if (value instanceof Date) return +value
  const number = Number(value)
  return Math.round(Math.abs(number) < LEAST_MILLISECONDS ? number * 1000 : number)
}

/** UTF-16 puts the surrogates before U+E000 to U+FFFF. Databases put them after. */
const byCodePoint = (text: string): string =>
  text.replace(/[\ud800-\uffff]/g, (unit) => (unit < '\ue000' ? `\uffff${unit}` : `\ud800${unit}`))

/** A stored value in a form that compares with values like `sample`, or NaN. Drivers give booleans as 1, and big numbers as text. */
function comparable(value: unknown, sample: FilterValue | undefined): string | number | bigint {
  if (sample instanceof Date) return timeOf(value)
  if (typeof sample === 'string') return byCodePoint(`${value}`)
  if (typeof sample === 'bigint' && /^-?\d+$/.test(`${value}`)) return BigInt(value as string)
  return value === '' ? Number.NaN : Number(value)
}

const COMPARISONS: Record<Comparison, (one: unknown, other: unknown) => boolean> = {
  eq: (one, other) => one === other,
  ne: (one, other) => one !== other && !Number.isNaN(one),
  lt: (one, other) => (one as number) < (other as number),
  lte: (one, other) => (one as number) <= (other as number),
  gt: (one, other) => (one as number) > (other as number),
  gte: (one, other) => (one as number) >= (other as number),
}

function textTest(op: TextMatch, value: string, matchCase?: boolean): Test {
  const { text, from, to } = toNeedle(value, matchCase)
  const escaped = (letter: string): string => `\\u{${letter.codePointAt(0)?.toString(16)}}`
  const forms = Array.from(
    text,
    (letter) => `[${[letter, ...from.filter((_, at) => to[at] === letter)].map(escaped).join('')}]`,
  )
  const start = op === 'startsWith' || op === 'eqIgnoreCase' ? '^' : ''
  const end = op === 'endsWith' || op === 'eqIgnoreCase' ? '$' : ''
  const pattern = new RegExp(start + forms.join('') + end, 'u')
  return (stored) => pattern.test(`${stored}`)
}

/** The test for a value that is not missing. */
function testOf(condition: Condition): Test {
  switch (condition.op) {
    case 'isNull':
      return () => !condition.value
    case 'in': {
      const [sample] = condition.value
      const wanted = new Set(condition.value.map((value) => comparable(value, sample)))
      return (stored) => wanted.has(comparable(stored, sample))
    }
    case 'search':
      return textTest('contains', condition.value)
    case 'contains':
    case 'startsWith':
    case 'endsWith':
    case 'eqIgnoreCase':
      return textTest(condition.op, condition.value, condition.matchCase)
    default: {
      const { op, value } = condition
      const wanted = comparable(value, value)
      return (stored) => COMPARISONS[op](comparable(stored, value), wanted)
    }
  }
}

/** Whether an item passes a filter, by the same rules as in SQL. */
export function matcher(filter: readonly Condition[]): (item: unknown) => boolean {
  const tests = filter.map((condition): Test => {
    const test = testOf(condition)
    const fields = [condition.field].flat()
    const takesMissing = condition.op === 'isNull' && condition.value
    return (item) =>
      fields.some((field) => {
        const value = fieldOf(item, field)
        return isMissing(value) ? takesMissing : test(value)
      })
  })
  return (item) => tests.every((test) => test(item))
}
