import type { Clause, Operator } from '../contract/clause.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Shape, Tree } from './grid.ts'
import {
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
  valuesOf,
} from './grid.ts'
import { pageIndex } from './named.ts'

const PARAMS = /^(?:sort|filter)\[\d+\]\[/
const OWN_PARAMS = ['sort[0][field]', 'filter[0][field]', 'filter[0][0][field]']

const OPERATORS = new Map<string, Operator>(
  Object.entries({
    '=': 'eq',
    '!=': 'ne',
    '<': 'lt',
    '<=': 'lte',
    '>': 'gt',
    '>=': 'gte',
    like: 'like',
    starts: 'startsWith',
    ends: 'endsWith',
    in: 'in',
  } as const),
)

function shapeOf(): Shape {
  const filter = { ...leaves('field', 'type'), value: leaves('0') }
  return { sort: { 0: leaves('field', 'dir') }, filter: { 0: { ...filter, 0: filter } } }
}

/** It leaves a null out of a list, which shows as a gap in the numbers unless it was the last. */
function readList(field: string, list: Tree | undefined): Clause {
  const values = list?.value === undefined ? valuesOf(list) : [list.value]
  if (values.length === 0) return []
  const among: Clause = [{ field, op: 'in', values }]
  const hasGap = [...(list?.branches.keys() ?? [])].some((key) => Number(key) >= values.length)
  return hasGap ? [{ op: 'or', of: [among, [{ field, op: 'isNull', values: [] }]] }] : among
}

/** A filter, or a list of them of which one must hold. Each means what it does in Tabulator's own filters. */
function readFilter(filter: Tree): Clause {
  const [field, type = ''] = ['field', 'type'].map((key) => at(filter, key)?.value)
  if (field === undefined && at(filter, '0')) return [{ op: 'or', of: listOf(filter).map(readFilter) }]
  const op = OPERATORS.get(type)
  if (!op) throw invalidFilter(`The filter type ${show(type)} is not supported.`)
  const given = at(filter, 'value')
  if (op === 'in') return readList(field ?? '', given)
  const term = (op: Operator, ...values: string[]): Clause => [
    { field: field ?? '', op, values, orNull: op === 'ne' },
  ]
  // A value of null is not sent at all.
  if (!given && !/[<>]/.test(type)) return term(op === 'ne' ? 'notNull' : 'isNull')
  if (given?.value === undefined) throw invalidFilter(`The filter ${type} on ${show(field)} needs one value.`)
  return given.value === '' && /^[a-z]/.test(type) ? term('notNull') : term(op, given.value)
}

/** jQuery and axios send `X-Requested-With` too, but name other types. */
const hasItsHeaders = (input: Input): boolean =>
  !!input.header('x-requested-with') && input.header('accept') === 'application/json'

/** Without a page size of its own it sends only `page`, and then its headers tell it from other clients. */
const isItsOwn = (input: Input): boolean =>
  input.has(['page']) &&
  (input.has(OWN_PARAMS) || (input.header('x-requested-with') ? hasItsHeaders(input) : input.has(['size'])))

/** Its sort and filter would be ignored, and it would take one page for all the rows. */
function refuseUnpaged(input: Input): undefined {
  if (input.has(OWN_PARAMS))
    throw new PaginationError(
      'invalid_parameter',
      "page and size are missing. Set Tabulator's pagination to true and its paginationMode to 'remote'.",
    )
}

/**
 * Tabulator with `paginationMode`, `sortMode` and `filterMode` set to `'remote'`. The body is
 * `{ last_page, last_row, data }`. Give a multiselect `headerFilterFunc: 'in'`.
 *
 * @example
 * withPagination(handler, { dialects: [...defaultDialects, tabulator()] })
 */
export function tabulator(): Dialect {
  const shape = shapeOf()
  return {
    requestHeaders: ['X-Requested-With', 'Accept'],

    readQuery(input: Input): Ask | undefined {
      if (!isItsOwn(input)) return refuseUnpaged(input)
      const tree = readTree(input, PARAMS)
      refuseOthers(tree, shape)
      const sort = listOf(at(tree, 'sort')).map((term) =>
        toSort(at(term, 'field')?.value ?? '', at(term, 'dir')?.value),
      )
      return {
        page: pageIndex(input.integer(['page'], 1), 1),
        limit: readSize(input, 'size', 'true'),
        strict: true,
        sort: sort.length > 0 ? { name: 'sort', value: sort } : undefined,
        filter: listOf(at(tree, 'filter')).flatMap(readFilter),
      }
    },

    readHeaders: (input: Input): undefined =>
      hasItsHeaders(input) ? refusePost(input, 'Tabulator', 'Leave out its ajaxConfig option.') : undefined,

    link: dropLink,

    write(outcome: Outcome): Reply | undefined {
      const { ask, items, limit, total } = outcome
      if (!ask.filter) return undefined
      const body = { last_page: Math.ceil(totalFor(outcome) / limit) || 1, last_row: total, data: items }
      return { body, type: 'application/json' }
    },
  }
}
