import { demand } from '../contract/demand.ts'

/** A URL, a path with its query, a query alone, or a framework's record of search parameters. */
export type PageUrl = string | URL | URLSearchParams | Readonly<Record<string, unknown>>

interface ReadUrl {
  /** Absolute, with stand-ins for the parts that are not known. */
  href: string
  /** The first part of the URL that is known. */
  known: 'origin' | 'path' | 'query'
}

const STAND_IN = 'http://localhost'

/** Frameworks make a list of a repeated parameter, and some make an object of `id[gte]=5`. */
function pairsOf(name: string, value: unknown): [string, string][] {
  if (value == null) return []
  if (Array.isArray(value)) return value.flatMap((one) => pairsOf(name, one))
  if (value instanceof Date) return [[name, value.toJSON()]]
  if (typeof value !== 'object') return [[name, `${value}`]]
  return Object.entries(value).flatMap(([key, one]) => pairsOf(name ? `${name}[${key}]` : key, one))
}

function readText(text: string): ReadUrl {
  if (/^https?:\/\//i.test(text)) return { href: text, known: 'origin' }
  if (text.startsWith('/')) return { href: STAND_IN + text, known: 'path' }
  demand(!/^[^=&?]+\?/.test(text), 'url', 'absolute, or start with / or ?', text)
  return { href: `${STAND_IN}/?${text.replace(/^\?/, '')}`, known: 'query' }
}

export function readUrl(url: PageUrl): ReadUrl {
  if (typeof url === 'string') return readText(url)
  // Next.js has a URL class of its own. A visitor can put `href` in a record, but not an object of this class.
  if ((url as URL | undefined)?.searchParams instanceof URLSearchParams) return readText((url as URL).href)
  if (url instanceof URLSearchParams) return readText(`?${url}`)
  const isRecord = Object.prototype.toString.call(url) === '[object Object]' && !(url instanceof Request)
  demand(isRecord, 'url', 'a URL, such as request.url, or search parameters', url)
  return readText(`?${new URLSearchParams(pairsOf('', url))}`)
}
