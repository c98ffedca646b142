import type { Given, Input } from '../contract/dialect.ts'
import { invalid, type PaginationError } from '../contract/error.ts'
import type { Sort } from '../contract/page.ts'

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

/** Each sort in the query, in any client's spelling. Its fields are not checked yet. */
export function readSorts(input: Input): Given<readonly Sort[]>[] {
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
