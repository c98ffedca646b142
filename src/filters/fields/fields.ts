import { demand, demandList } from '../../contract/demand.ts'
import type { AllowedValues, Filters } from '../../core/options.ts'
import type { FilterFields } from '../field-types.ts'
import { demandFields, toFieldTypes } from '../field-types.ts'
import type { FilterOptions } from '../filters.ts'
import { toFilters } from '../filters.ts'
import { isColumn, typeOfColumn } from './column.ts'
import type { Declaration, Declared, Single } from './declaration.ts'
import type { Mistakes } from './mistakes.ts'
import type { Query } from './query.ts'

interface FieldOptions<Sortable, Searched extends string, Unchecked> extends FilterOptions {
  /** The fields that a client may sort by. Default: all that are not lists. */
  sort?: readonly Sortable[] | undefined
  /** The fields that a search looks in. They need not be declared. */
  search?: readonly Searched[] | undefined
  /** The fields that the compiler does not compare with the items, such as one that is left out of them on purpose. */
  unchecked?: readonly Unchecked[] | undefined
}

/** The `filters` that `fields` gives. Its two further members are only types. */
export interface DeclaredFilters<Fields, Sortable extends string, Searched extends string, Unchecked>
  extends Omit<Filters, '~fit'> {
  '~fit'?<Item>(item: Item): Mistakes<Item, Fields, Exclude<(keyof Fields & string) | Searched, Unchecked>>
  /** The parameters that a typed client can send. */
  readonly '~query': Query<Fields, Sortable, Searched>
}

function withoutColumn(name: string, field: Declared): FilterFields[string] | AllowedValues {
  if (!isColumn(field)) return field
  const type = typeOfColumn(field)
  demand(
    type,
    `the type of ${name}`,
    "written out, as in 'string', for this kind of column",
    field.columnType,
  )
  return type
}

function typeOfList(name: string, list: AllowedValues): 'string' | 'number' {
  const type = typeof list[0] === 'number' ? 'number' : 'string'
  const isOfType = (value: unknown): boolean =>
    type === 'number' ? Number.isFinite(value) : typeof value === 'string'
  demand(
    list.length > 0 && list.every(isOfType),
    `the values of ${name}`,
    'some texts, or some numbers',
    list,
  )
  return type
}

/**
 * Declares each field once, and gives the options `sortable`, `filters` and `allowParams`. The compiler compares the
 * names and types with the handler's items. A dotted name follows the item's shape. In a generic function, take the
 * result as a `PaginationOptions<Item>`. Declare a date as `'date'` even if it is stored as text, or
 * `at_lte=2026-01-31` would leave out `2026-01-31 00:00:00`.
 *
 * @example
 * const options = fields({ id: 'number', title: 'string', team: ['red', 'blue'] }, { search: ['title'] })
 * withPagination((request, page) => fromArray(posts, page), options)
 */
export function fields<
  const Fields extends Declaration,
  const Sortable extends Single<Fields> = Single<Fields>,
  const Searched extends string = never,
  const Unchecked extends (keyof Fields & string) | Searched = never,
>(
  declaration: Fields,
  options: FieldOptions<Sortable, Searched, Unchecked> = {},
): {
  sortable: readonly string[]
  filters: DeclaredFilters<Fields, Sortable, Searched, Unchecked>
  allowParams: readonly string[]
} {
  demandFields('fields()', declaration)
  const names = Object.keys(declaration)
  const { sort, search = [], unchecked, words = true, ...others } = options
  const types: Record<string, FilterFields[string]> = {}
  const values = new Map<string, AllowedValues>()
  for (const [name, field] of Object.entries(declaration)) {
    const type = withoutColumn(name, field)
    if (Array.isArray(type)) values.set(name, [...type])
    types[name] = Array.isArray(type) ? typeOfList(name, type) : (type as FilterFields[string])
  }
  const declared = toFieldTypes(types, search, values)
  const singles = names.filter((name) => !declared.lists.includes(name))
  demandList<string>('sort', sort, `the declared fields that are not lists (${singles.join(', ')})`, (name) =>
    singles.includes(name),
  )
  demandList<string>('unchecked', unchecked, 'declared or searched fields', (name) =>
    [...names, ...search].includes(name),
  )
  const plain = toFilters('fields()', declared, { ...others, words })
  const numbers = singles.filter((name) => types[name] === 'number' || types[name] === 'bigint')
  const filters: Filters = { ...plain, read: (...given) => ({ ...plain.read(...given), numbers }) }
  return { sortable: sort ?? singles, filters: filters as never, allowParams: [] }
}
