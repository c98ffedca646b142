import { demand, demandNoOthers } from '../contract/demand.ts'
import type { Dialect } from '../contract/dialect.ts'
import { type Names, named } from './named.ts'

/** Other names for the parameters. A list gives several spellings; links use the first. */
export type PlainOptions = { [Key in keyof Names]?: string | readonly string[] }

function list(option: string, value: string | readonly string[]): string[] {
  const names = [value].flat()
  const ok = names.every((name) => typeof name === 'string' && /^[\w$.[\]-]+$/.test(name))
  demand(ok, option, 'a parameter name or a list of them', value)
  return names
}

/** `?offset=20&limit=10`, `?page=3&per_page=10` and `?cursor=…`. */
export function plain(options: PlainOptions = {}): Dialect {
  const {
    offset = 'offset',
    limit = 'limit',
    page = 'page',
    pageSize = ['per_page', 'perPage', 'page_size'],
    cursor = 'cursor',
    ...others
  } = options
  demandNoOthers('plain()', others)
  return named({
    offset: list('offset', offset),
    limit: list('limit', limit),
    page: list('page', page),
    pageSize: list('pageSize', pageSize),
    cursor: list('cursor', cursor),
  })
}
