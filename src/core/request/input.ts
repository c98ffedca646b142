import { agree } from '../../contract/agree.ts'
import type { Given, Input } from '../../contract/dialect.ts'
import { parseInteger, type Query, readQuery } from '../../http/query.ts'
import { splitUrl } from '../../http/url.ts'
import type { Settings } from '../settings.ts'

/** The one place that reads a request's text, so that every dialect is as lenient as the others. */
export class RequestInput implements Input {
  readonly request: Request
  readonly settings: Settings
  /** The URL without its query. */
  readonly endpoint: string
  readonly path: string
  readonly query: Query
  private readonly hidesRange: boolean

  constructor(request: Request, settings: Settings, hidesRange = false) {
    const { endpoint, path, query } = splitUrl(request.url)
    this.request = request
    this.settings = settings
    this.endpoint = endpoint
    this.path = path
    this.query = readQuery(query, settings.params)
    this.hidesRange = hidesRange
  }

  withoutRange(): RequestInput {
    return new RequestInput(this.request, this.settings, true)
  }

  header(name: string): string | undefined {
    if (this.hidesRange && name.toLowerCase() === 'range') return undefined
    return this.request.headers.get(name) || undefined
  }

  has(keys: readonly string[]): boolean {
    for (const { key, value } of this.query.params) if (value && keys.includes(key)) return true
    return false
  }

  all(names: readonly string[], only?: RegExp): Given<string>[] {
    const found: Given<string>[] = []
    for (const param of this.query.params) {
      const { key, value } = param
      for (const name of names) {
        const isNamed = name.length === key.length && (name === key || name.toLowerCase() === key)
        if (isNamed && value && (!only || only.test(value))) {
          found.push({ name, value })
          param.isRead = true
        }
      }
    }
    return found
  }

  matching(names: RegExp): Given<string>[] {
    const found = this.query.params.filter(({ key }) => names.test(key))
    for (const param of found) param.isRead = true
    return found.flatMap(({ name, sent }) => (sent ? { name, value: sent } : []))
  }

  text(names: readonly string[]): Given<string> | undefined {
    let found: Given<string> | undefined
    for (const given of this.all(names)) found = agree(found, given)
    return found
  }

  integer(names: readonly string[], first?: number): Given<number> | undefined {
    let found: Given<number> | undefined
    for (const { name, value } of this.all(names)) {
      found = agree(found, { name, value: parseInteger(name, value, first) })
    }
    return found
  }

  unread(): Given<string | null>[] {
    return this.query.params.filter(({ isRead }) => !isRead).map(({ name, sent }) => ({ name, value: sent }))
  }
}
