const MAX_LETTERS = 40
const MAX_ENTRIES = 5

function showOne(value: unknown): string {
  if (typeof value === 'string')
    return JSON.stringify(value.length > MAX_LETTERS ? `${value.slice(0, MAX_LETTERS)}…` : value)
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value)
}

/** Shows a value in a message, at a bounded length. */
export function show(value: unknown): string {
  if (!Array.isArray(value)) return showOne(value)
  return `[${value.slice(0, MAX_ENTRIES).map(showOne).join(', ')}${value.length > MAX_ENTRIES ? ', …' : ''}]`
}
