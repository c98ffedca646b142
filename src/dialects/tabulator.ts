import type { Clause, Operator } from '../contract/clause.ts'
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
import { pageIndex } from './named.ts'

const PARAMS = /^(?:sort|filter)\[\d+\]\[/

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

/** A filter, or a list of them of which one must hold. */
function readFilter(filter: Tree): Clause {
  const [field, type = ''] = ['field', 'type'].map((key) => at(filter, key)?.value)
  if (field === undefined && at(filter, '0')) return [{ op: 'or', of: listOf(filter).map(readFilter) }]
  const op = OPERATORS.get(type)
  if (!op) throw invalidFilter(`The filter type ${show(type)} is not supported.`)
  const value = at(filter, 'value')
  const values = (op === 'in' && !value?.value ? listOf(value) : [value]).flatMap((one) => one?.value ?? [])
  // As in its own filters, an empty list or text lets every row through, and null is unequal to any value.
  if (!value && /^(?:in|like|starts|ends)$/.test(type)) return []
  if (values.length === 0) throw invalidFilter(`The filter ${type} on ${show(field)} needs one value.`)
  return [{ field: field ?? '', op, values, orNull: op === 'ne' }]
}

const hasItsHeaders = (input: Input): boolean => !!input.header('x-requested-with') && !acceptsScript(input)

/** Its sort and filter would be ignored, and it would take one page for all the rows. */
function refuseUnpaged(input: Input): undefined {
  if (input.has(['sort[0][field]', 'filter[0][field]', 'filter[0][0][field]']))
    throw new PaginationError(
      'invalid_parameter',
      "page and size are missing. Set Tabulator's pagination to true and its paginationMode to 'remote'.",
    )
}

/** Tabulator with `paginationMode`, `sortMode` and `filterMode` set to `'remote'`. */
export function tabulator(): Dialect {
  return {
    requestHeaders: ['X-Requested-With', 'Accept'],

    readQuery(input: Input): Ask | undefined {
      // Without a page size of its own it sends only `page`, and then its headers tell it from other clients.
      const isPaged = input.has(['page']) && (input.has(['size']) || hasItsHeaders(input))
      if (!isPaged) return refuseUnpaged(input)
      const tree = readTree(input, PARAMS)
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
