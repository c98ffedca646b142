// SQLite knows the case of ASCII letters only, and PostgreSQL's depends on its locale. So every source is
// told which letters to replace before it looks for a text, and all find the same rows.

import type { TextTest } from '../../contract/filter.ts'

/** Each is a call in SQL, and SQLite nests only so deep. Any further letters must match as they were typed. */
const MAX_REPLACED = 24

export interface Needle {
  /** What to look for, once each character of `from` is replaced by that of `to`. */
  text: string
  from: string[]
  to: string[]
}

/** Some letters become two in the other case, as ß does. Those stay as they are. */
const single = (changed: string, letter: string): string => ([...changed].length === 1 ? changed : letter)

export const isAscii = (letter: string): boolean => letter < '\x80'

export function toNeedle(value: string, matchCase = false): Needle {
  const replaced = new Map<string, string>()
  let room = MAX_REPLACED
  for (const letter of new Set(matchCase ? '' : value)) {
    const upper = single(letter.toUpperCase(), letter)
    const lower = single(upper.toLowerCase(), upper)
    for (const form of [letter, upper, single(lower.toUpperCase(), lower)]) {
      if (form !== lower && !replaced.has(form) && (isAscii(form) || room-- > 0)) replaced.set(form, lower)
    }
  }
  const text = Array.from(value, (letter) => replaced.get(letter) ?? letter).join('')
  return { text, from: [...replaced.keys()], to: [...replaced.values()] }
}

/** A pattern for LIKE. `sign` is the one that makes the next character plain. */
export function toLike(text: string, { op, wildcards }: Omit<TextTest, 'value'>, sign: string): string {
  const letters = Array.from(text, (letter, at) => {
    if (wildcards?.includes(at)) return '_'
    return `%_${sign}`.includes(letter) ? sign + letter : letter
  })
  const start = op === 'contains' || op === 'endsWith' ? '%' : ''
  const end = op === 'contains' || op === 'startsWith' ? '%' : ''
  return start + letters.join('') + end
}
