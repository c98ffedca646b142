import { agree } from '../../contract/agree.ts'
import type { Given, Input } from '../../contract/dialect.ts'
import { parseInteger, type Query, readQuery } from '../../http/query.ts'
import type { Settings } from '../settings.ts'

const asText = (_name: string, text: string): string => text

/** The one place that reads a request's text, so that every dialect is as lenient as the others. */
export class RequestInput implements Input {
  readonly request: Request
  readonly settings: Settings
  /** The URL without its query. */
  readonly endpoint: string
  readonly urlLength: number
  readonly path: string
  readonly query: Query
  private readonly ignoreRange: boolean

  constructor(request: Request, settings: Settings, ignoreRange = false) {
    // `request.url` is already parsed and normalised; `new URL` would cost more than all else here.
    const href = request.url
    this.urlLength = href.length
    const hash = href.indexOf('#')
    const url = hash < 0 ? href : href.slice(0, hash)
    const mark = url.indexOf('?')
    this.request = request
    this.settings = settings
    const endpoint = mark < 0 ? url : url.slice(0, mark)
    this.endpoint = endpoint
    this.path = endpoint.slice(endpoint.indexOf('/', endpoint.indexOf(':') + 3))
    this.query = readQuery(url.slice(endpoint.length + 1), settings.params)
    this.ignoreRange = ignoreRange
  }

  header(name: string): string | undefined {
    if (this.ignoreRange && name.toLowerCase() === 'range') return undefined
    return this.request.headers.get(name) || undefined
  }

  has(keys: readonly string[]): boolean {
    for (const { key } of this.query.params) if (keys.includes(key)) return true
    return false
  }

  text(names: readonly string[]): Given<string> | undefined {
    return this.find(names, asText)
  }

  integer(names: readonly string[]): Given<number> | undefined {
    return this.find(names, parseInteger)
  }

  private find<Value>(
    names: readonly string[],
    parse: (name: string, text: string) => Value,
  ): Given<Value> | undefined {
    let found: Given<Value> | undefined
    for (const name of names) {
      for (const { key, value } of this.query.params) {
        if (name.length === key.length && (name === key || name.toLowerCase() === key)) {
          found = agree(found, { name, value: parse(name, value) })
        }
      }
    }
    return found
  }
}
