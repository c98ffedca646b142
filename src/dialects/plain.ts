import { demand, demandNoOthers } from '../contract/demand.ts'
import type { Dialect, Input, Reply } from '../contract/dialect.ts'
import type { PaginationError } from '../contract/error.ts'
import { problem } from '../http/problem.ts'
import { type Names, named } from './named.ts'

/** Other names for the parameters. A list gives several spellings; links use the first. */
export type PlainOptions = { [Key in keyof Names | 'sort']?: string | readonly string[] }

const USUAL: Names = {
  offset: ['offset'],
  limit: ['limit'],
  page: ['page'],
  // Only names that can mean nothing else. A handler may be reading `size` itself.
  pageSize: [
    'per_page',
    'perPage',
    'page_size',
    'per-page',
    'page-size',
    'itemsPerPage',
    'items_per_page',
    'rowsPerPage',
    'resultsPerPage',
  ],
  cursor: ['cursor'],
}

function list(option: string, value: string | readonly string[]): string[] {
  const names = [value].flat()
  const ok = names.every((name) => typeof name === 'string' && /^[\w$.[\]-]+$/.test(name))
  demand(ok, option, 'a parameter name or a list of them', value)
  return names
}

/**
 * `?offset=20&limit=10`, `?page=3&per_page=10` and `?cursor=…`. It also reads usual names for the size, such as
 * `perPage` and `page_size`. The options rename its parameters.
 *
 * @example
 * withPagination(handler, { dialects: [plain({ pageSize: 'size', offset: 'skip', sort: 'sortBy' }), range()] })
 */
export function plain(options: PlainOptions = {}): Dialect {
  const { offset, limit, page, pageSize, cursor, sort = [], ...others } = options
  demandNoOthers('plain()', others)
  // A usual name gives way to the same name as a position.
  const taken = [offset, page, cursor].flat()
  const names = (key: keyof Names): string[] =>
    list(key, options[key] === undefined ? USUAL[key].filter((name) => !taken.includes(name)) : options[key])
  return {
    ...named({
      offset: names('offset'),
      limit: names('limit'),
      page: names('page'),
      pageSize: names('pageSize'),
      cursor: names('cursor'),
    }),
    sortParams: list('sort', sort),

    // Supabase's client always sends `select`, and shows an error's `message`.
    writeError: (error: PaginationError, input: Input): Reply | undefined =>
      input.has(['select']) ? { body: { ...problem(error), message: error.detail } } : undefined,
  }
}
