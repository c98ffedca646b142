import { invalid } from '../contract/error.ts'

export interface Param {
  /** As a handler's `searchParams` has it. */
  name: string
  /** The name, trimmed and in lower case. */
  key: string
  /** Decoded and trimmed. An empty one counts as absent. */
  value: string
  /** The same before it was trimmed. Null if the name came without `=`. */
  sent: string | null
  /** Whether a dialect has taken it. */
  isRead: boolean
}

export interface Query {
  params: Param[]
  /** The parameters that are not about paging, as they came, each followed by `&`. */
  others: string
}

/** As the handler's `searchParams` will read it. `decodeURIComponent` is very slow to refuse a broken escape. */
const decode = (text: string): string =>
  /[%+ ]/.test(text) ? (new URLSearchParams(`=${text}`).get('') as string) : text

/** jQuery adds the time to a request, to get past caches. */
const CACHE_BUSTER = /^_=\d{10,}$/

function readParam(pair: string, isPlain: boolean, paging: ReadonlySet<string>): Param {
  const equals = pair.indexOf('=')
  const rawName = equals < 0 ? pair : pair.slice(0, equals)
  const rawValue = pair.slice(rawName.length + 1)
  const name = isPlain ? rawName : decode(rawName)
  const key = isPlain ? name : name.trim().toLowerCase()
  const text = isPlain ? rawValue : decode(rawValue)
  return { name, key, value: text.trim(), sent: equals < 0 ? null : text, isRead: paging.has(key) }
}

/** `paging` has the names of the paging parameters, in lower case. */
export function readQuery(query: string, paging: ReadonlySet<string>): Query {
  const params: Param[] = []
  let others = ''
  // Most queries need no decoding, and one test is cheaper than one for each name and value.
  const isPlain = !/[%+ A-Z]/.test(query)
  for (const pair of query.split('&')) {
    if (!pair || CACHE_BUSTER.test(pair)) continue
    const param = readParam(pair, isPlain, paging)
    params.push(param)
    if (!param.isRead) others += `${pair}&`
  }
  return { params, others }
}

/** Always finite: a huge number stays huge, for the limits to cut or refuse. */
export function parseInteger(name: string, text: string, first = 0): number {
  if (!/^\d+$/.test(text)) throw invalid(name, `a whole number of ${first} or more, in digits`, text)
  return Math.min(Number(text), Number.MAX_VALUE)
}
