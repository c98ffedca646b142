// What can be said of items' values without knowing how their database compares them.

import { isMissing, valueAt } from '../sources/field.ts'

const withBigints = (_name: string, value: unknown): unknown =>
  typeof value === 'bigint' ? `${value}` : value

export function textOf(value: unknown): string {
  if (typeof value === 'object') return JSON.stringify(value, withBigints)
  return typeof value === 'string' ? `"${value}"` : String(value ?? null)
}

export const fieldsOf = (items: readonly unknown[]): string[] => [
  ...new Set(items.flatMap((item) => (typeof item === 'object' && item ? Object.keys(item) : []))),
]

/** Text that a collation may take for the same has the same form here: it has no case, accents or punctuation. */
export function looseTextOf(value: unknown): string {
  if (typeof value !== 'string') return textOf(value)
  const letters = value.normalize('NFKD').toUpperCase()
  return letters.replace(/[^\p{L}\p{N}]/gu, '')
}

/** The values that items have for a field, with the entries of an array in its place. */
export const valuesOf = (items: readonly unknown[], field: string): unknown[] =>
  items.flatMap((item) => valueAt(item, field)).filter((value) => !isMissing(value))

/** Whether the field is in the items at all. It may be left out of them on purpose. */
export const isShown = (items: readonly unknown[], field: string): boolean =>
  items.some((item) => valueAt(item, field) !== undefined)

/** Of those that come equally often, the first. */
export function mostCommon(texts: readonly string[]): string | undefined {
  const counts = new Map<string, number>()
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1)
  return [...counts].sort(([, one], [, other]) => other - one)[0]?.[0]
}
