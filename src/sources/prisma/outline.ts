const MEANS_EMPTY = /^(?:OR|is|isNot|some|every|none)$/

/**
 * A query as text, to compare it with another. An empty AND or NOT means nothing, and so does a field with no test.
 * A date may be the time of the call, so all are alike. An entry of a list is left out if `isIgnored` says so of its outline.
 */
export function outline(value: unknown, isIgnored?: (entry: string) => boolean): string {
  if (value instanceof Date) return 'date'
  if (typeof value !== 'object' || value === null)
    return value === undefined ? '' : `${typeof value} ${String(value)}`
  const parts = Object.entries(value).map(([name, inner]) => {
    const text = outline(inner, isIgnored)
    if (Array.isArray(value)) return isIgnored?.(text) ? '' : text
    const isIdle = !text && (/^(?:AND|NOT)$/.test(name) || !(Array.isArray(inner) || MEANS_EMPTY.test(name)))
    return inner === undefined || isIdle ? '' : `${name}(${text})`
  })
  return parts.filter(Boolean).sort().join()
}
