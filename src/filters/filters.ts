import type { Clause } from '../contract/clause.ts'
import { demand, demandBooleans, demandList, demandNoOthers } from '../contract/demand.ts'
import type { Given, Input } from '../contract/dialect.ts'
import type { Condition } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import { isLeaf } from '../contract/tree.ts'
import type { Filtered, Filters } from '../core/options.ts'
import { isTextMatch } from './clause.ts'
import type { FieldTypes, FilterFields } from './field-types.ts'
import { demandFields, toFieldTypes } from './field-types.ts'
import { foreignFilters } from './foreign.ts'
import { replyToPostgrest } from './postgrest-reply.ts'
import type { Declared } from './read-clause.ts'
import { readClause } from './read-clause.ts'
import { toTrees } from './to-trees.ts'
import type { VocabularyName } from './vocabularies.ts'
import { VOCABULARIES } from './vocabularies.ts'

export interface FilterOptions {
  /** The fields that a search looks in. */
  search?: readonly string[] | undefined
  /** The only ways to spell a filter that are read. Default: all. */
  vocabularies?: readonly VocabularyName[] | undefined
  /** Accepts `or` and `not` over any conditions. The source must then apply `page.logic`, as ours do. */
  logic?: boolean | undefined
  /** Each word of a search must be found, in any of its fields. Default: true in `fields`, and false in `filters`. */
  words?: boolean | undefined
}

/** A client that fetches records by their ids names no size, and would not notice a cut page. */
function sizeFor(filter: readonly Condition[], defaultLimit: number): Given<number> | undefined {
  const value = Math.min(
    ...filter.flatMap((condition) => (condition.op === 'in' ? condition.value.length : [])),
  )
  return value > defaultLimit && value < Infinity ? { name: 'A list with no page size', value } : undefined
}

function refuseLogic(clause: Clause): void {
  const option = 'The server can allow more with filters(fields, { logic: true }).'
  for (const part of clause) {
    if (part.op === 'or')
      throw invalidFilter(
        `"or" is supported only between equalities on one field, and "not" is supported only before one comparison. ${option}`,
      )
    if (part.isNegated || (part.orNull && isTextMatch(part.op)))
      throw invalidFilter(`"not" is not supported before a text match or a search. ${option}`)
  }
}

/** `caller` is the function that the user called. */
export function toFilters(
  caller: string,
  declared: FieldTypes,
  options: Omit<FilterOptions, 'search'>,
): Filters {
  const known = Object.keys(VOCABULARIES) as VocabularyName[]
  const { vocabularies = known, logic = false, words = false, ...others } = options
  demandNoOthers(caller, others)
  demandList('vocabularies', vocabularies, known.join(', '), (name) => known.includes(name))
  demand(vocabularies.length > 0, 'vocabularies.length', '1 or more', 0)
  demandBooleans({ logic, words })
  const { types, lists, values, search, fieldOf } = declared
  const isOn = (name: VocabularyName): boolean => vocabularies.includes(name)
  const always: Omit<Declared, 'isSortable'> = {
    fields: Object.keys(types),
    vocabularies,
    on: known.filter(isOn).map((name) => VOCABULARIES[name]),
    off: known.filter((name) => !isOn(name)).map((name) => VOCABULARIES[name]),
    filteredField: foreignFilters(Object.keys(types)),
    fieldOf,
    isText: (field) =>
      values.get(field)?.some((value) => `${value}`.includes(',')) ?? (types[field] ?? 'string') === 'string',
    isList: (name) => lists.includes(fieldOf(name) ?? ''),
    searchesWords: words,
    ignoresCase:
      new Set(Object.keys(types).map((name) => name.toLowerCase())).size === Object.keys(types).length,
    canSearch: search.length > 0,
    longestField: Math.max(0, ...Object.keys(types).map(({ length }) => length)),
  }

  return {
    fields: { ...types, ...Object.fromEntries(lists.map((name) => [name, `${types[name]}[]`])) },
    values,
    search,
    vocabularies,
    read(input: Input, asked: Clause = []): Filtered {
      const { sortable, defaultLimit } = input.settings
      const endpoint = { ...always, isSortable: (name: string): boolean => !!sortable?.includes(name) }
      const { clause, params } = readClause(input, endpoint, asked)
      if (!logic) refuseLogic(clause)
      const trees = toTrees(clause, declared)
      const filter = trees.filter(isLeaf)
      const others = logic ? trees.filter((tree) => !isLeaf(tree)) : undefined
      const size = sizeFor(filter, defaultLimit)
      return { filter, logic: others, size, params, ...(lists.length > 0 && { lists }) }
    },
    ...(vocabularies.includes('postgrest') && { reply: replyToPostgrest }),
  }
}

/**
 * Declares what clients may filter by, in any of their vocabularies. It is the value of the `filters` option. Prefer
 * `fields`, which the compiler checks. Here `words` is false by default.
 *
 * @example
 * withPagination(handler, { sortable: ['id'], filters: filters({ id: 'number' }, { search: ['title'] }) })
 */
export function filters(fields: FilterFields, { search = [], ...options }: FilterOptions = {}): Filters {
  demandFields('filters()', fields)
  return toFilters('filters()', toFieldTypes(fields, search), options)
}
