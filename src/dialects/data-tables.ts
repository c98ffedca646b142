import { demandList, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import type { Sort } from '../contract/page.ts'
import { readSearches } from './data-tables-search.ts'
import type { Shape, Tree } from './grid.ts'
import {
  acceptsScript,
  at,
  dropLink,
  leaves,
  listOf,
  readSize,
  readTree,
  refuseOthers,
  refusePost,
  toSort,
  totalFor,
} from './grid.ts'

const PARAMS = /^(?:columns|order|search|searchbuilder|searchpanes\w*)\[/

/** The filters of its extensions are not among these. */
function shapeOf(): Shape {
  const search = { ...leaves('value', 'regex'), fixed: { 0: leaves('name', 'term') } }
  const groups = { 0: { ...leaves('name', 'term'), columns: leaves('0') } }
  return {
    columns: { 0: { ...leaves('data', 'name', 'searchable', 'orderable'), search } },
    order: { 0: leaves('column', 'dir', 'name') },
    search: { ...search, groups, groupsFixed: groups },
  }
}

/** `draw` alone could be anybody's. */
const isItsOwn = (input: Input): boolean =>
  input.has(['draw']) && input.has(['start', 'length', 'columns[0][data]', 'order[0][dir]', 'search[value]'])

const isIndex = (data: string | undefined): boolean => /^\d+$/.test(data ?? '')

/** A column without `data` is sent with its position. Beside named ones it only holds buttons or the like. */
function wantsArrays(tree: Tree): boolean {
  const sources = listOf(at(tree, 'columns')).flatMap((column) => at(column, 'data')?.value || [])
  return sources.some(isIndex) && sources.every((data) => isIndex(data) || data === 'function')
}

/**
 * DataTables with `serverSide: true`. `columns` names the fields of a table whose page gives its columns no `data`.
 * DataTables shows an error's text only if the status is 200, so its errors have that status, with `error` and `code`
 * in the body. A regular expression can only ask for whole values, as `^(new|active)$` does.
 *
 * @example
 * withPagination(handler, { dialects: [...defaultDialects, dataTables({ columns: ['id', 'title'] })] })
 */
export function dataTables({
  columns,
  ...others
}: {
  columns?: readonly string[] | undefined
} = {}): Dialect {
  demandNoOthers('dataTables()', others)
  demandList('columns', columns, 'field names', (name) => typeof name === 'string')

  const shape = shapeOf()

  /** A `name` may be meant for another server, as `people.id` is, or only for the page's own code. */
  function fieldOf(column: Tree | undefined, { settings }: Input): string {
    const data = at(column, 'data')?.value
    const names = [at(column, 'name')?.value, isIndex(data) ? columns?.[Number(data)] : data].filter(Boolean)
    const { sortable = [], filters } = settings
    const known = [...sortable, ...Object.keys(filters?.fields ?? {}), ...(filters?.search ?? [])]
    return names.find((name) => known.includes(name as string)) ?? names[0] ?? ''
  }

  /** The default order names the first column, even if that holds only a checkbox. */
  function readSort(tree: Tree, term: Tree, input: Input): Sort[] {
    const column = at(tree, 'columns', at(term, 'column')?.value ?? '')
    const field = fieldOf(column, input) || (at(term, 'name')?.value ?? '')
    const isIdle = at(column, 'orderable')?.value === 'false' && !input.settings.sortable?.includes(field)
    return isIdle ? [] : [toSort(field, at(term, 'dir')?.value)]
  }

  return {
    readQuery(input: Input): Ask | undefined {
      if (!isItsOwn(input)) return undefined
      input.integer(['draw'])
      const tree = readTree(input, PARAMS)
      refuseOthers(tree, shape)
      if (wantsArrays(tree) && !columns)
        throw new PaginationError(
          'invalid_parameter',
          'A column names no field. Give each column its data in the page, or give dataTables() its columns on the server.',
        )
      const sort = listOf(at(tree, 'order')).flatMap((term) => readSort(tree, term, input))
      return {
        offset: input.integer(['start']),
        limit: readSize(input, 'length', '-1'),
        strict: true,
        sort: { name: 'order', value: sort },
        filter: readSearches(tree, (column) => fieldOf(column, input), input.settings.filters?.fields),
      }
    },

    readHeaders: (input: Input): undefined =>
      acceptsScript(input)
        ? refusePost(input, 'DataTables', 'Leave out the type of its ajax option.')
        : undefined,

    link: dropLink,

    write(outcome: Outcome, input: Input): Reply | undefined {
      if (!isItsOwn(input)) return undefined
      const draw = input.integer(['draw'])?.value
      const total = totalFor(outcome)
      const toArray = (item: unknown): unknown =>
        columns?.map((field) => (item as Record<string, unknown>)[field])
      const data =
        columns && wantsArrays(readTree(input, PARAMS)) ? outcome.items.map(toArray) : outcome.items
      return { body: { draw, recordsTotal: total, recordsFiltered: total, data }, type: 'application/json' }
    },

    // It shows the text of an error only if the status is 200.
    writeError({ code, detail }: PaginationError, input: Input): Reply | undefined {
      const [{ value = '' } = {}] = input.matching(/^draw$/)
      if (!isItsOwn(input) && code !== 'method_not_supported') return undefined
      const body = {
        draw: Number(value) || undefined,
        recordsTotal: 0,
        recordsFiltered: 0,
        data: [],
        error: detail,
        code,
      }
      return { status: 200, body, type: 'application/json' }
    },
  }
}
