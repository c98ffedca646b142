// The user's own `findMany` arguments: their order, and the fields that a cursor needs besides theirs.

import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import type { Path } from './schema.ts'

type Fields = Record<string, unknown>

export interface Selection {
  select?: Record<string, Selection | boolean | undefined> | null | undefined
  include?: Selection['select']
  omit?: Record<string, boolean | undefined> | null | undefined
}

/** The same arguments with another selection. */
export const withSelection = (
  { select: _select, include: _include, omit: _omit, ...others }: Selection,
  selection: Selection,
): Selection => ({ ...others, ...selection })

/** `{ author: { name: 'desc' } }` as a sort. */
export function toSort(orderBy: unknown, prefix = ''): Sort[] {
  return [orderBy ?? []].flat().flatMap((terms) =>
    Object.entries(terms as Fields).flatMap(([name, value]): Sort[] => {
      const { sort = value, nulls } = (value ?? {}) as { sort?: unknown; nulls?: Sort['nulls'] }
      demand(
        !name.startsWith('_'),
        'the orderBy of query',
        'by fields, since a cursor holds their values',
        name,
      )
      if (sort === 'asc' || sort === 'desc') return [{ field: prefix + name, direction: sort, nulls }]
      return toSort(value, `${prefix}${name}.`)
    }),
  )
}

export const cannotPlaceNulls = (name: string): PaginationError =>
  new PaginationError('invalid_sort', `A sort by ${name} cannot say where its nulls go.`)

export function toOrderBy({ field: name, direction, nulls }: Sort, { relations, field }: Path): object {
  if (nulls && !field.isOptional && relations.some(({ isOptional }) => isOptional))
    throw cannotPlaceNulls(name)
  const term = { [field.name]: nulls && field.isOptional ? { sort: direction, nulls } : direction }
  return relations.reduceRight<object>((inner, relation) => ({ [relation.name]: inner }), term)
}

/**
 * The selection with one more field, and the path of what that added, if it added anything. `isOmitted` says
 * whether the client leaves the field out unless a query asks for it.
 */
export function withField(
  selection: Selection,
  [name = '', ...rest]: readonly string[],
  isOmitted: boolean,
): [Selection, added?: string[]] {
  const { select, omit } = selection
  if (rest.length === 0) {
    if (select)
      return select[name] ? [selection] : [{ ...selection, select: { ...select, [name]: true } }, [name]]
    const isLeftOut = omit?.[name] ?? isOmitted
    return isLeftOut ? [{ ...selection, omit: { ...omit, [name]: false } }, [name]] : [selection]
  }
  const holder = select ? 'select' : 'include'
  const given = selection[holder]?.[name]
  const [inner, added] = withField(given === true ? {} : given || { select: {} }, rest, isOmitted)
  return [
    { ...selection, [holder]: { ...selection[holder], [name]: inner } },
    given ? added && [name, ...added] : [name],
  ]
}

/** A copy of the item without the field at this path. */
export function without(item: unknown, [name = '', ...rest]: readonly string[]): unknown {
  if (!item) return item
  const { [name]: inner, ...others } = item as Fields
  return rest.length > 0 && name in (item as Fields) ? { ...item, [name]: without(inner, rest) } : others
}
