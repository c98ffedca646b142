// Tells items apart without knowing their key, which only the handler does.

import { fieldsOf, textOf } from './values.ts'

/** Text that is the same for the same item, and that names it in a report. */
export type Identity = (item: unknown) => string

const MAX_NAME = 80

export const shortened = (name: string): string =>
  name.length > MAX_NAME ? `${name.slice(0, MAX_NAME)}…` : name

/** From two readings of the same items. It leaves out a field that each request makes anew, such as a signed URL. */
export function toIdentity(items: readonly unknown[], again: readonly unknown[]): Identity {
  const textsOf = (some: readonly unknown[], field: string): string[] =>
    some.map((item) => textOf(Object(item)[field]))
  const steady = fieldsOf(items).filter((field) => {
    const later = new Set(textsOf(again, field))
    return 2 * textsOf(items, field).filter((text) => later.has(text)).length > items.length
  })
  const unique = steady.filter((field) => new Set(textsOf(items, field)).size === items.length)
  const key = unique.find((field) => /id$|^key$/i.test(field)) ?? unique[0]
  if (key) return (item) => `${key} ${textOf(Object(item)[key])}`
  if (steady.length === 0) return textOf
  return (item) => textOf(Object.fromEntries(steady.map((field) => [field, Object(item)[field]])))
}

/** Those of some items that are not among others. One that is there twice must be among them twice. */
export function without(some: readonly unknown[], others: readonly unknown[], nameOf: Identity): unknown[] {
  const left = new Map<string, number>()
  for (const name of others.map(nameOf)) left.set(name, (left.get(name) ?? 0) + 1)
  return some.filter((item) => {
    const name = nameOf(item)
    const count = left.get(name) ?? 0
    left.set(name, count - 1)
    return count <= 0
  })
}
