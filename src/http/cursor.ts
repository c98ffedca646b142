export const MAX_CURSOR_LENGTH = 4096

// Query values are trimmed, but a handler's cursor must come back exactly. One with a space at an
// end travels in quotes; so does one that already looks like that, which keeps the two apart.
const needsQuotes = (cursor: string): boolean =>
  cursor[0] === '"' && cursor.at(-1) === '"' ? needsQuotes(cursor.slice(1, -1)) : cursor !== cursor.trim()

export function wrapCursor(cursor: string): string {
  return needsQuotes(cursor) ? `"${cursor}"` : cursor
}

export function unwrapCursor(text: string): string {
  return text[0] === '"' && needsQuotes(text) ? text.slice(1, -1) : text
}
