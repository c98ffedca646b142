/** Joins header names, or lists of them, as one list that holds each once. */
export function unique(lists: readonly (string | false | null | undefined)[]): string {
  const names =
    lists
      .filter(Boolean)
      .join()
      .match(/[^\s,]+/g) ?? []
  const keys = names.map((name) => name.toLowerCase())
  return names.filter((name, at) => keys.indexOf(name.toLowerCase()) === at).join(', ')
}

/** Adds `added` to `headers`. Lists are merged; for the rest, `added` wins. */
export function mergeHeaders(headers: Headers, added: Headers): Headers {
  for (const [name, value] of added) {
    if (name === 'link' || name === 'set-cookie') headers.append(name, value)
    else if (name === 'vary' || name === 'access-control-expose-headers') {
      const names = unique([headers.get(name), value])
      headers.set(name, name === 'vary' && names.includes('*') ? '*' : names)
    } else headers.set(name, value)
  }
  return headers
}
