import type { Dialect } from '../../contract/dialect.ts'
import { PaginationError } from '../../contract/error.ts'
import { show } from '../../contract/show.ts'
import { toOutcome } from '../handler/to-outcome.ts'
import type { Settings } from '../settings.ts'
import { spellLink } from '../spell-link.ts'
import type { RequestInput } from './input.ts'
import { nearest } from './nearest.ts'

/** Refuses a parameter that nothing reads: the client would take the rows for an answer to it. */
export function checkParams(
  input: RequestInput,
  inFilter: ReadonlySet<string> | undefined,
  dialect: Dialect,
): void {
  const { allowParams, idleParams } = input.settings
  if (!allowParams) return
  for (const { name, key, value, isRead } of input.query.params) {
    // `totl>10` is all name, but it is no blank box of a form.
    const isBlank = !value && !/[<>=]/.test(name)
    // To the letter, because that is how the handler's `searchParams` will look for it.
    if (isRead || isBlank || inFilter?.has(name) || allowParams.includes(name)) continue
    if (!idleParams.test(`${key}=${value}`)) throw unknownParam(name, dialect, input)
  }
}

function unknownParam(name: string, dialect: Dialect, input: RequestInput): PaginationError {
  const meant = nearest(name, knownParams(input.settings))
  const suggestion = meant && meant !== name ? ` Did you mean "${meant}"?` : ''
  const detail = `This endpoint does not read the parameter ${show(name)}.${suggestion}${howToPage(dialect, input)}`
  return new PaginationError('unknown_parameter', detail)
}

const knownParams = ({ allowParams = [], filters, sortable, sortParams, dialects }: Settings): string[] => [
  ...allowParams,
  ...Object.keys(filters?.fields ?? {}),
  ...(sortable ? [...sortParams, 'sort'] : []),
  ...dialects.flatMap(({ params = [] }) => params),
]

/** Shows the link that would follow a first page. */
function howToPage(dialect: Dialect, input: RequestInput): string {
  const { pagesBy, defaultLimit: limit } = input.settings
  if (pagesBy === 'cursor') return ' To page, follow the next link of each response.'
  const first = toOutcome(
    { items: [], hasMore: true },
    { offset: 0, limit, sort: [], wantsTotal: false },
    {},
    pagesBy,
  )
  const query = spellLink({ rel: 'next', offset: limit, limit }, first, dialect, input)
  return query ? ` To page, send a query like ?${query}.` : ''
}
