import { agree } from '../contract/agree.ts'
import type { Given, Input } from '../contract/dialect.ts'
import { conflict, invalid, type PaginationError } from '../contract/error.ts'
import type { Sort } from '../contract/page.ts'

const MAX_SORT_LENGTH = 256
const DIRECTIONS = /^(?:asc|desc)(?:ending)?(?:\s*,\s*(?:asc|desc))*$/i
const DIRECTION_NAMES =
  'order direction dir sortOrder sort_order sortDirection sort_direction sortDir sort_dir'.split(' ')
const PAIR = /^\[\s*"([^"]*)"\s*,\s*"([^"]*)"\s*\]$/
const TERM = /^([+-]?)(.*?)(?:[.:\s](asc|desc))?(?:[.\s]nulls ?(first|last))?$/is

const badSort = (name: string, rule: string, value: string): PaginationError =>
  invalid(name, rule, value, 'invalid_sort')

/** OData writes a path with slashes. */
function fieldOf(text: string, sortable: readonly string[]): string {
  const path = text.replaceAll('/', '.')
  return sortable.includes(path) && !sortable.includes(text) ? path : text
}

/** Reads `-name,id`, `name.desc.nullslast`, `name desc`, `name,desc` and `["name","DESC"]`. */
function parse(
  { name, value }: Given<string>,
  apart: Iterator<string>,
  sortable: readonly string[] = [],
): Sort[] {
  if (value.length > MAX_SORT_LENGTH) throw badSort(name, `at most ${MAX_SORT_LENGTH} characters`, value)
  const pair = PAIR.exec(value)
  const directions = pair ? split({ name, value: pair[2] as string }).values() : apart
  const terms = (pair?.[1] ?? value).split(',').map((term) => term.trim())
  // As Spring has it, a direction at the end is that of every field before it. But a field may be called desc.
  const isField = sortable.some((field) => field.toLowerCase() === terms.at(-1)?.toLowerCase())
  const shared = terms.length > 1 && !isField && DIRECTIONS.test(terms.at(-1) as string) ? terms.pop() : ''
  return terms.map((term) => {
    const own = directions.next().value ?? shared
    const [, sign, field = '', direction = own, nulls] = TERM.exec(term) as RegExpExecArray
    return {
      field: fieldOf(field.trim(), sortable),
      direction: sign === '-' || /desc/i.test(`${direction}`) ? 'desc' : 'asc',
      nulls: nulls?.toLowerCase() as Sort['nulls'],
    }
  })
}

function split({ name, value }: Given<string>): string[] {
  if (!DIRECTIONS.test(value)) throw badSort(name, 'asc or desc', value)
  return value.split(',')
}

function contradicts(sort: readonly Sort[]): boolean {
  const directions = new Map(sort.map(({ field, direction }) => [field, direction]))
  return sort.some(({ field, direction }) => directions.get(field) !== direction)
}

/** Each sort in the query, in any client's spelling. Its fields are not checked yet. */
export function readSorts(input: Input): Given<readonly Sort[]>[] {
  const { sortable, sortParams } = input.settings
  const sorts: Given<Sort[]>[] = []
  // A repeated parameter goes on with the list, and takes the directions that are left.
  function add(values: Given<string>[], apart: Given<string>[] = []): void {
    if (apart.length > values.length) apart.reduce<Given<string> | undefined>(agree, undefined)
    const directions = apart.flatMap(split).values()
    const value = values.flatMap((given) => parse(given, directions, sortable))
    const name = values[0]?.name
    if (name && values[1] && contradicts(value)) throw conflict(name, name)
    if (name) sorts.push({ name, value })
  }

  const sort = input.all(['sort', ...sortParams])
  // These are directions only beside a sort, and only if they read as one: `direction=north` is the handler's.
  const apart = sort[0] ? input.all(DIRECTION_NAMES, DIRECTIONS) : []
  add(sort, apart)
  add(input.all(['order']).filter(({ value }) => !(sort[0] && DIRECTIONS.test(value))))
  const _sort = input.all(['_sort'])
  add(_sort, _sort[0] && input.all(['_order']))
  add(input.all(['$orderby']))
  return sorts
}
