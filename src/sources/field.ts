type Fields = Record<string, unknown> | null | undefined

/** An item's field. `author.name` is a field of that very name, or else a nested one. */
export function valueAt(item: unknown, field: string): unknown {
  const value = (item as Fields)?.[field]
  if (value !== undefined || !field.includes('.')) return value
  return field.split('.').reduce((parent, name) => (parent as Fields)?.[name], item)
}

export const isMissing = (value: unknown): boolean =>
  value == null || Number.isNaN(value instanceof Date ? +value : value)
