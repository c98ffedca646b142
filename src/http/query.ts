import { invalid } from '../contract/error.ts'

export interface Param {
  /** As a handler's `searchParams` has it. */
  name: string
  /** The name, trimmed and in lower case. */
  key: string
  /** Decoded and trimmed. Never empty. */
  value: string
}

export interface Query {
  params: Param[]
  /** The parameters that are not about paging, as they came, each followed by `&`. */
  others: string
}

/** As the handler's `searchParams` will read it. `decodeURIComponent` is very slow to refuse a broken escape. */
const decode = (text: string): string =>
  /[%+ ]/.test(text) ? (new URLSearchParams(`=${text}`).get('') as string) : text

/** `paging` maps each paging name to itself: engines compare that string faster than a slice of the URL. */
export function readQuery(query: string, paging: ReadonlyMap<string, string>): Query {
  const params: Param[] = []
  let others = ''
  // Most queries need no decoding, and one test is cheaper than one for each name and value.
  const clean = !/[%+ A-Z]/.test(query)
  for (let start = 0, end = 0; start < query.length; start = end + 1) {
    end = query.indexOf('&', start)
    if (end < 0) end = query.length
    let equals = start
    while (equals < end && query[equals] !== '=') equals++
    const raw = query.slice(start, equals)
    const name = clean ? raw : decode(raw)
    const key = clean ? name : name.trim().toLowerCase()
    const text = query.slice(equals + 1, end)
    const value = clean ? text : decode(text).trim()
    const known = paging.get(key)
    if (value) params.push({ name, key: known ?? key, value })
    if (!known && end > start) others += `${query.slice(start, end)}&`
  }
  return { params, others }
}

/** Always finite: a huge number stays huge, for the limits to cut or refuse. */
export function parseInteger(name: string, text: string, first = 0): number {
  let value = text ? 0 : Number.NaN
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48
    value = digit >= 0 && digit <= 9 ? value * 10 + digit : Number.NaN
  }
  if (Number.isNaN(value)) throw invalid(name, `a whole number of ${first} or more, in digits`, text)
  return Math.min(value, Number.MAX_VALUE)
}
