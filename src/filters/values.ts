import { parseDate } from '../contract/date.ts'
import { invalid } from '../contract/error.ts'
import type { FilterValue } from '../contract/filter.ts'
import type { AllowedValues } from '../core/options.ts'

export type FieldType = 'string' | 'number' | 'bigint' | 'boolean' | 'date'

export const MAX_VALUE_LENGTH = 1000

interface Type {
  rule: string
  /** Undefined if the text is not of this type. */
  read(text: string): FilterValue | undefined
}

export const TYPES: Record<FieldType, Type> = {
  // PostgreSQL refuses a NUL, and no database stores half of a surrogate pair.
  string: { rule: 'text', read: (text) => (/[\0\p{Cs}]/u.test(text) ? undefined : text) },
  number: {
    // A larger one would be rounded, and find the wrong row.
    rule: 'a number below 2^53, with no commas',
    read(text: string): number | undefined {
      const isNumber = /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(text)
      return isNumber && Math.abs(+text) <= Number.MAX_SAFE_INTEGER ? +text + 0 : undefined
    },
  },
  bigint: {
    rule: 'a signed whole number of 64 bits',
    read(text: string): bigint | undefined {
      const value = /^\s*[+-]?\d{1,19}\s*$/.test(text) ? BigInt(text) : undefined
      return value !== undefined && value === BigInt.asIntN(64, value) ? value : undefined
    },
  },
  boolean: {
    rule: 'true or false',
    read: (text) => (/^\s*(?:true|false|[01])\s*$/i.test(text) ? /[t1]/i.test(text) : undefined),
  },
  date: {
    rule: 'a date like 2026-01-31 or 2026-01-31T12:00:00Z',
    read(text: string): Date | undefined {
      const date = parseDate(text.trim())
      return /^(?!0000)\d{4}-/.test(date.toJSON()) ? date : undefined
    },
  },
}

/** The digits from the first to the last that is not 0. */
const significant = (text: string): string =>
  /[1-9](?:\d*[1-9])?/.exec(text.replace(/e.*|\D/gi, ''))?.[0] ?? ''

/** Whether a number's text has digits that JavaScript drops. */
export const isRounded = (text: string): boolean => significant(text) !== significant(`${+text}`)

export function toValue(field: string, type: FieldType, text: string): FilterValue {
  if (text.length > MAX_VALUE_LENGTH)
    throw invalid(field, `at most ${MAX_VALUE_LENGTH} characters`, text, 'invalid_filter')
  const value = TYPES[type].read(text)
  if (value === undefined) throw invalid(field, TYPES[type].rule, text, 'invalid_filter')
  return value
}

export function demandAllowed(field: string, value: FilterValue, allowed?: AllowedValues): FilterValue {
  if (!allowed || (allowed as readonly FilterValue[]).includes(value)) return value
  throw invalid(field, `one of (${allowed.join(', ')})`, value, 'invalid_filter')
}
