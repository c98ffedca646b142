import type { Clause, Term } from '../contract/clause.ts'
import { demandList, demandNoOthers } from '../contract/demand.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Tree } from './grid.ts'
import {
  acceptsScript,
  at,
  dropLink,
  listOf,
  readSize,
  readTree,
  refusePost,
  toSort,
  totalFor,
} from './grid.ts'

const PARAMS = /^(?:columns|order|search|searchbuilder|searchpanes\w*)\[/
const COLUMN_KEYS = ['data', 'name', 'searchable', 'orderable', 'search']

const isIndex = (data: string | undefined): boolean => /^\d+$/.test(data ?? '')

/** A column without `data` is sent with its position. Beside named ones it only holds buttons or the like. */
function wantsArrays(tree: Tree): boolean {
  const sources = listOf(at(tree, 'columns')).flatMap((column) => at(column, 'data')?.value ?? [])
  return sources.some(isIndex) && sources.every((data) => isIndex(data) || data === 'function')
}

/** The texts of a search, with those that the page has fixed. */
function textsOf(search: Tree | undefined): string[] {
  const typed = at(search, 'value')?.value?.trim()
  const fixed = listOf(at(search, 'fixed')).flatMap((one) => at(one, 'term')?.value ?? [])
  if ((typed && at(search, 'regex')?.value === 'true') || fixed.includes('function'))
    throw invalidFilter('A search by a regular expression or a function is not supported.')
  return typed ? [typed, ...fixed] : fixed
}

/** The filters of its extensions would otherwise be ignored. */
function refuseExtensions(tree: Tree): void {
  const [extension] = [
    ...[...tree.branches.keys()].filter((key) => /^search(?:Builder|Panes)$/i.test(key)),
    ...listOf(at(tree, 'columns')).flatMap(({ branches }) =>
      [...branches.keys()].filter((key) => !COLUMN_KEYS.includes(key)),
    ),
  ]
  if (extension) throw invalidFilter(`The filters of ${show(extension)} are not supported.`)
}

/** DataTables with `serverSide: true`. `columns` names the fields of a table whose page gives its columns no `data`. */
export function dataTables({
  columns,
  ...others
}: {
  columns?: readonly string[] | undefined
} = {}): Dialect {
  demandNoOthers('dataTables()', others)
  demandList('columns', columns, 'field names', (name) => typeof name === 'string')

  function fieldOf(column: Tree | undefined): string {
    const data = at(column, 'data')?.value
    return at(column, 'name')?.value ?? (isIndex(data) ? columns?.[Number(data)] : data) ?? ''
  }

  function readFilter(tree: Tree): Clause {
    const term =
      (field: string, op: Term['op']) =>
      (text: string): Term => ({ field, op, values: [text] })
    return [
      ...textsOf(at(tree, 'search')).map(term('', 'search')),
      ...listOf(at(tree, 'columns')).flatMap((column) =>
        textsOf(at(column, 'search')).map(term(fieldOf(column), 'like')),
      ),
    ]
  }

  return {
    readQuery(input: Input): Ask | undefined {
      if (!input.integer(['draw'])) return undefined
      const tree = readTree(input, PARAMS)
      refuseExtensions(tree)
      if (wantsArrays(tree) && !columns)
        throw new PaginationError(
          'invalid_parameter',
          'A column names no field. Give each column its data in the page, or give dataTables() its columns on the server.',
        )
      const sort = listOf(at(tree, 'order')).map((term) =>
        toSort(
          at(term, 'name')?.value ?? fieldOf(at(tree, 'columns', at(term, 'column')?.value ?? '')),
          at(term, 'dir')?.value,
        ),
      )
      return {
        offset: input.integer(['start']),
        limit: readSize(input, 'length', '-1'),
        strict: true,
        sort: { name: 'order', value: sort },
        filter: readFilter(tree),
      }
    },

    readHeaders: (input: Input): undefined =>
      acceptsScript(input)
        ? refusePost(input, 'DataTables', 'Leave out the type of its ajax option.')
        : undefined,

    link: dropLink,

    write(outcome: Outcome, input: Input): Reply | undefined {
      const draw = input.integer(['draw'])?.value
      if (draw === undefined) return undefined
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
      if (!value && code !== 'method_not_supported') return undefined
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
