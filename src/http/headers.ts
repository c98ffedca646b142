/** Joins header names as a list, each once. */
export function unique(names: readonly (string | false | undefined)[]): string {
  const seen = new Map<string, string>()
  for (const name of names) if (name && !seen.has(name.toLowerCase())) seen.set(name.toLowerCase(), name)
  return [...seen.values()].join(', ')
}

/** Adds `added` to `headers`. Lists are merged; for the rest, `added` wins. */
export function mergeHeaders(headers: Headers, added: Headers): Headers {
  for (const [name, value] of added) {
    if (name === 'link' || name === 'set-cookie') headers.append(name, value)
    else if (name === 'vary' || name === 'access-control-expose-headers') {
      const names = `${headers.get(name) ?? ''},${value}`.split(',').map((item) => item.trim())
      headers.set(name, name === 'vary' && names.includes('*') ? '*' : unique(names))
    } else headers.set(name, value)
  }
  return headers
}
