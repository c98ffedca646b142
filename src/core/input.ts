import { decode, type Param, parseInteger, splitQuery } from '../http/query.ts'
import type { Dialect, Given, Input } from './dialect.ts'
import { conflict } from './error.ts'
import type { Settings } from './options.ts'

/** The one place that reads a request's text, so that every dialect is as lenient as the others. */
export class RequestInput implements Input {
  readonly request: Request
  readonly settings: Settings
  readonly origin: string
  readonly path: string
  readonly params: readonly Param[]
  /** The dialect that is reading, then the one that answers. It also writes any error. */
  dialect: Dialect
  private readonly ignoreRange: boolean

  constructor(request: Request, settings: Settings, ignoreRange = false) {
    // `request.url` is already parsed and normalised; `new URL` would cost more than all else here.
    const href = request.url
    const hash = href.indexOf('#')
    const url = hash < 0 ? href : href.slice(0, hash)
    const mark = url.indexOf('?')
    const slash = url.indexOf('/', url.indexOf('//') + 2)
    this.request = request
    this.settings = settings
    this.origin = url.slice(0, slash)
    this.path = mark < 0 ? url.slice(slash) : url.slice(slash, mark)
    this.params = mark < 0 ? [] : splitQuery(url.slice(mark + 1))
    this.dialect = settings.dialects[0]
    this.ignoreRange = ignoreRange
  }

  header(name: string): string | undefined {
    if (this.ignoreRange && name.toLowerCase() === 'range') return undefined
    return this.request.headers.get(name) || undefined
  }

  has(name: RegExp): boolean {
    return this.params.some((param) => name.test(param.key) && decode(param.value) !== '')
  }

  text(names: readonly string[]): Given<string> | undefined {
    return this.find(names, (_name, text) => text)
  }

  integer(names: readonly string[]): Given<number> | undefined {
    return this.find(names, parseInteger)
  }

  private find<Value>(
    names: readonly string[],
    parse: (name: string, text: string) => Value,
  ): Given<Value> | undefined {
    let found: Given<Value> | undefined
    for (const param of this.params) {
      for (const name of names) {
        if (name.length !== param.key.length || name.toLowerCase() !== param.key) continue
        const text = decode(param.value)
        if (text) found = agree(found, { name, value: parse(name, text) })
      }
    }
    return found
  }
}

/** The first of two spellings of one value. It is a 400 if they differ. */
export function agree<Value>(
  one: Given<Value> | undefined,
  other: Given<Value> | undefined,
): Given<Value> | undefined {
  if (one && other && one.value !== other.value) throw conflict(one.name, other.name)
  return one ?? other
}
