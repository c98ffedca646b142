/**
 * A query as text, to compare it with another. An empty AND or NOT means nothing, but any other empty list does.
 * A date may be the time of the call, so all are alike.
 */
export function outline(value: unknown): string {
  if (value instanceof Date) return 'date'
  if (typeof value !== 'object' || value === null)
    return value === undefined ? '' : `${typeof value} ${String(value)}`
  const parts = Object.entries(value).map(([name, inner]) => {
    const text = outline(inner)
    if (Array.isArray(value)) return text
    return inner === undefined || (!text && /^(?:AND|NOT)$/.test(name)) ? '' : `${name}(${text})`
  })
  return parts.filter(Boolean).sort().join()
}
