/** Joins header names, or lists of them, as one list that holds each once. */
export function unique(lists: readonly (string | false | null | undefined)[]): string {
  const seen = new Map<string, string>()
  const joined = lists.filter(Boolean).join()
  for (const name of joined.match(/[^\s,]+/g) ?? []) {
    if (!seen.has(name.toLowerCase())) seen.set(name.toLowerCase(), name)
  }
  return [...seen.values()].join(', ')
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
