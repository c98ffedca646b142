/** Shows a value in a message, at a bounded length. */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)
  return Object(value) === value ? {}.toString.call(value) : String(value)
}
