import type { Ask } from '../contract/dialect.ts'
import type { Settings } from '../core/settings.ts'
import { MAX_CURSOR_LENGTH } from '../http/cursor.ts'
import { filterParameters } from './filter-parameters.ts'
import { inputOf, rangeUnitOf } from './samples.ts'
import type { IsServed } from './served.ts'
import type { Parameter } from './types.ts'
import { query } from './types.ts'

type Role = 'limit' | 'offset' | 'page' | 'cursor'

const PROBE = 7

const CURSOR =
  'A cursor from a link to another page. A collection in a database also reads `last` for its last page, `at:KEY` for ' +
  'the page that starts with an item, and `around:KEY` for the page that has the item in the middle.'

/** What the first dialect makes of a number under this name. Undefined if it takes no number. */
function probe(name: string, settings: Settings): Ask | undefined {
  try {
    return settings.dialects[0].readQuery?.(inputOf(settings, `${encodeURIComponent(name)}=${PROBE}`))
  } catch {
    return undefined
  }
}

function describe(role: Role, name: string, value: unknown, settings: Settings): Parameter {
  const { defaultLimit, maxLimit, maxOffset } = settings
  switch (role) {
    case 'limit': {
      const schema = { type: 'integer', minimum: 0, maximum: maxLimit, default: defaultLimit }
      return query(name, 'The most items to return. 0 asks only for the total.', schema)
    }
    case 'offset': {
      const maximum = maxOffset < Number.MAX_SAFE_INTEGER && { maximum: maxOffset }
      return query(name, 'The number of items to skip.', { type: 'integer', minimum: 0, ...maximum })
    }
    case 'page':
      return query(name, 'The number of the page.', { type: 'integer', minimum: PROBE - Number(value) })
    case 'cursor':
      return query(name, CURSOR, {
        type: 'string',
        maxLength: MAX_CURSOR_LENGTH,
      })
  }
}

/** The first dialect's first name for each thing. It is found by asking, so custom dialects are described too. */
function pagingParameters(settings: Settings): Parameter[] {
  const roles = new Set<Role>(['cursor', 'page', 'offset', 'limit'])
  const refused: Role[] = {
    offset: ['cursor' as const],
    cursor: ['page' as const, 'offset' as const],
    both: [],
  }[settings.pagesBy ?? 'both']
  return (settings.dialects[0].params ?? []).flatMap((name) => {
    const ask = probe(name, settings)
    if (!ask) return query(name, 'The items to return, as in the links to other pages.', { type: 'string' })
    const role = [...roles].find((one) => ask[one]?.name === name)
    return role && roles.delete(role) && !refused.includes(role)
      ? describe(role, name, ask[role]?.value, settings)
      : []
  })
}

function rangeParameters(settings: Settings): Parameter[] {
  const unit = rangeUnitOf(settings)
  const description = `The first and last item to return, counted from 0, as in \`${unit}=0-24\`.`
  return unit ? [{ name: 'Range', in: 'header', description, schema: { type: 'string' } }] : []
}

function sortParameters(
  { sortable: all = [], sortParams: [name = 'sort'] }: Settings,
  isServed: IsServed,
): Parameter[] {
  const sortable = all.filter((field) => isServed('sort', field))
  const schema = {
    type: 'array',
    items: { type: 'string', enum: sortable.flatMap((field) => [field, `-${field}`]) },
  }
  const description =
    'The fields to sort by, with commas between them. A minus sorts a field in descending order.'
  return sortable.length > 0 ? [{ ...query(name, description, schema), explode: false }] : []
}

export function describeParameters(settings: Settings, isServed: IsServed): Parameter[] {
  const own = [
    ...pagingParameters(settings),
    ...rangeParameters(settings),
    ...sortParameters(settings, isServed),
  ]
  const filters = settings.filters ? filterParameters(settings.filters, isServed) : []
  // A field may be called `page` or `q`, but a name can be described only once.
  return [...own, ...filters].filter(
    (one, at, all) =>
      all.findIndex(({ name }) => name === one.name) === at &&
      (at < own.length || !settings.params.has(one.name.toLowerCase())),
  )
}
