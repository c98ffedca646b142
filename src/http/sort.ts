import type { Given, Input } from '../core/dialect.ts'
import { conflict, invalid, type PaginationError } from '../core/error.ts'
import type { Sort } from '../core/page.ts'

const MAX_SORT_LENGTH = 256
const DIRECTIONS = /^(?:asc|desc)(?:\s*,\s*(?:asc|desc))*$/i
const PAIR = /^\[\s*"([^"]*)"\s*,\s*"([^"]*)"\s*\]$/
const TERM = /^([+-]?)(.*?)(?:[.:\s](asc|desc))?$/is

const badSort = (name: string, rule: string, value: string): PaginationError =>
  invalid(name, rule, value, 'invalid_sort')

function read(input: Input, name: string): Given<string> | undefined {
  const given = input.text([name])
  if (given && given.value.length > MAX_SORT_LENGTH) {
    throw badSort(name, `at most ${MAX_SORT_LENGTH} characters`, given.value)
  }
  return given
}

/** Reads `-name,id`, `name.desc`, `name desc` and `["name","DESC"]`; the directions may come apart. */
function parse({ name, value }: Given<string>, apart?: Given<string>): Given<Sort[]> {
  const pair = PAIR.exec(value)
  const order = pair ? { name, value: pair[2] as string } : apart
  if (order && !DIRECTIONS.test(order.value)) throw badSort(order.name, 'asc or desc', order.value)
  const directions = order?.value.split(',') ?? []
  const terms = (pair?.[1] ?? value).split(',').map((term, index): Sort => {
    const [, sign, field = '', suffix = directions[index] ?? ''] = TERM.exec(term.trim()) as RegExpExecArray
    return { field: field.trim(), direction: sign === '-' || /desc/i.test(suffix) ? 'desc' : 'asc' }
  })
  return { name, value: terms }
}

function spellings(input: Input): Given<readonly Sort[]>[] {
  const [sort, order, _sort, _order, $orderby] = ['sort', 'order', '_sort', '_order', '$orderby'].map(
    (name) => read(input, name),
  )
  // Beside `sort`, `order=desc` is its direction rather than a field.
  const apart = sort && order && DIRECTIONS.test(order.value) ? order : undefined
  return [
    sort && parse(sort, apart),
    order && !apart && parse(order),
    _sort && parse(_sort, _order),
    $orderby && parse($orderby),
  ].filter((given) => !!given)
}

function allow({ name, value }: Given<readonly Sort[]>, sortable: readonly string[]): Sort[] {
  const sort: Sort[] = []
  for (const { field: asked, direction } of value) {
    const field = sortable.includes(asked)
      ? asked
      : sortable.find((f) => f.toLowerCase() === asked.toLowerCase())
    if (!field) throw badSort(name, `one of the sortable fields (${sortable.join(', ')})`, asked)
    if (!sort.some((term) => term.field === field)) sort.push({ field, direction })
  }
  return sort
}

/** The client's sort, in any spelling, with each field as `sortable` spells it. */
export function readSort(input: Input, sortable: readonly string[], own?: Given<readonly Sort[]>): Sort[] {
  const [first, ...others] = own ? [own] : spellings(input)
  if (!first) return []
  const sort = allow(first, sortable)
  for (const other of others) {
    if (JSON.stringify(allow(other, sortable)) !== JSON.stringify(sort))
      throw conflict(first.name, other.name)
  }
  return sort
}
