import { agree } from '../../contract/agree.ts'
import type { Given, Input } from '../../contract/dialect.ts'
import type { Param } from '../../http/query.ts'
import { parseInteger, type Query, readQuery } from '../../http/query.ts'
import type { Settings } from '../settings.ts'

const URL_PARTS = /^((?:[^/]*\/\/[^/?#]*)?([^?#]*))\??([^#]*)/

/** The one place that reads a request's text, so that every dialect is as lenient as the others. */
export class RequestInput implements Input {
  readonly request: Request
  readonly settings: Settings
  /** The URL without its query. */
  readonly endpoint: string
  readonly path: string
  readonly query: Query
  /** The parameters that nothing has asked for yet. They are tracked only for `allowParams` and `filters`. */
  readonly unread: Set<Param> | undefined
  private readonly ignoreRange: boolean | undefined

  constructor(request: Request, settings: Settings, ignoreRange?: boolean) {
    // `request.url` is already parsed and normalised; `new URL` would cost more than all else here.
    const [, endpoint, path, query] = URL_PARTS.exec(request.url) as unknown as [
      string,
      string,
      string,
      string,
    ]
    this.request = request
    this.settings = settings
    this.endpoint = endpoint
    this.path = path
    this.query = readQuery(query, settings.params)
    this.unread = (settings.allowParams ?? settings.filters) && new Set(this.query.params)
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

  /** Every value under these names, in the URL's order, or only those that match. What it gives counts as read. */
  all(names: readonly string[], only?: RegExp): Given<string>[] {
    const found: Given<string>[] = []
    for (const param of this.query.params) {
      const { key, value } = param
      for (const name of names) {
        const named = name.length === key.length && (name === key || name.toLowerCase() === key)
        if (named && (!only || only.test(value))) {
          found.push({ name, value })
          this.unread?.delete(param)
        }
      }
    }
    return found
  }

  matching(names: RegExp): Given<string>[] {
    const found = this.query.params.filter(({ key }) => names.test(key))
    for (const param of found) this.unread?.delete(param)
    return found
  }

  text(names: readonly string[]): Given<string> | undefined {
    return this.all(names).reduce<Given<string> | undefined>(agree, undefined)
  }

  integer(names: readonly string[], first?: number): Given<number> | undefined {
    let found: Given<number> | undefined
    for (const { name, value } of this.all(names)) {
      found = agree(found, { name, value: parseInteger(name, value, first) })
    }
    return found
  }
}
