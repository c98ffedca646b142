const MAX_LETTERS = 40
const MAX_ENTRIES = 5

/** A page may show an error as HTML, so nothing in it may open a tag. */
function showText(text: string): string {
  const cut = text.length > MAX_LETTERS ? `${text.slice(0, MAX_LETTERS)}…` : text
  return JSON.stringify(cut).replace(/<(?=[a-z/!?])/gi, '\\u003c')
}

function showOne(value: unknown): string {
  if (typeof value === 'string') return showText(value)
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value)
}

/** Shows a value in a message, at a bounded length. */
export function show(value: unknown): string {
  if (!Array.isArray(value)) return showOne(value)
  return `[${value.slice(0, MAX_ENTRIES).map(showOne).join(', ')}${value.length > MAX_ENTRIES ? ', …' : ''}]`
}
