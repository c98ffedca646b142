type Fields = Record<string, unknown> | null | undefined

/** In a list of objects, it is the list of that member of each. */
function memberOf(parent: unknown, name: string): unknown {
  if (!Array.isArray(parent) || name === 'length' || /^\d+$/.test(name)) return (parent as Fields)?.[name]
  return parent.flatMap((entry) => memberOf(entry, name))
}

/** An item's field. `author.name` is a field of that very name, or else a nested one. */
export function valueAt(item: unknown, field: string): unknown {
  const value = (item as Fields)?.[field]
  if (value !== undefined || !field.includes('.')) return value
  return field.split('.').reduce(memberOf, item)
}

export const isMissing = (value: unknown): boolean =>
  value == null || Number.isNaN(value instanceof Date ? +value : value)
