// A table's state as a request. The conditions go as JSON, which can hold any text, and two tests of one field.

/** One test of a field. Besides our own operators, it takes those of MUI's DataGrid and AG Grid. */
export interface UrlCondition {
  field: string
  op: string
  /** A list for `in` and `nin`, and both ends for `between`, which includes them. A blank one makes it no condition. */
  value?: unknown
}

export interface PageState {
  offset?: number | undefined
  limit?: number | undefined
  sort?: readonly { field: string; direction?: string | null | undefined }[] | undefined
  /** All must hold. */
  filter?: readonly UrlCondition[] | undefined
  search?: string | undefined
}

const SPELLINGS: Readonly<Record<string, string>> = {
  eq: '= is equals',
  ne: '!= not doesNotEqual notEqual',
  gt: '> after greaterThan',
  gte: '>= onOrAfter greaterThanOrEqual',
  lt: '< before lessThan',
  lte: '<= onOrBefore lessThanOrEqual',
  in: 'isAnyOf',
  lacks: 'doesNotContain notContains',
  isNull: 'isEmpty blank',
  notNull: 'isNotEmpty notBlank',
}

const isBlank = (value: unknown): boolean =>
  value == null || value === '' || (value as unknown[]).length === 0

function toTests({ field, op: given, value }: UrlCondition): object[] {
  // With no value it would be left out, and the table would show rows that its filter does not pass.
  if (!given) throw new TypeError(`with-pagination: the condition on ${field} must have an op`)
  const op = Object.keys(SPELLINGS).find((name) => SPELLINGS[name]?.split(' ').includes(given)) ?? given
  const test = (op: string, value: unknown): object[] =>
    isBlank(value) ? [] : [{ [`${field}.${op}`]: value }]
  const [least, most] = [value].flat()
  if (op === 'isNull' || op === 'notNull') return test('null', op === 'isNull')
  if (op === 'true' || op === 'false') return test('eq', op)
  if (op === 'between') {
    // TanStack Table takes two numbers in either order.
    const isReversed = !isBlank(least) && !isBlank(most) && Number(least) > Number(most)
    return [...test('gte', isReversed ? most : least), ...test('lte', isReversed ? least : most)]
  }
  // AG Grid leaves out both ends.
  if (op === 'inRange') return [...test('gt', least), ...test('lt', most)]
  return op === 'lacks' ? test('contains', value).map((not) => ({ not })) : test(op, value)
}

/**
 * The URL of a page of one of our endpoints. An `op` is one of ours, `between`, or one that MUI or AG Grid sends. A
 * condition with a blank value is left out. The endpoint must read the `react-admin` vocabulary, as it does by
 * default.
 *
 * @example
 * pageUrl('/posts', { limit: 10, sort: [{ field: 'title' }], filter: [{ field: 'id', op: 'gt', value: 5 }] })
 */
export function pageUrl(
  url: string | URL,
  { offset = 0, limit, sort = [], filter = [], search }: PageState,
): string {
  const [, path, query = ''] = /^([^?#]*)\??([^#]*)/.exec(`${url}`) as RegExpExecArray
  const params = new URLSearchParams(query)
  const and = filter.flatMap(toTests)
  params.set('offset', `${offset}`)
  if (limit !== undefined) params.set('limit', `${limit}`)
  if (sort.length > 0)
    params.set('sort', `${sort.map(({ field, direction }) => (direction === 'desc' ? `-${field}` : field))}`)
  if (and.length > 0) params.append('filter', JSON.stringify({ and }))
  if (search?.trim()) params.append('q', search)
  return `${path}?${params}`
}
