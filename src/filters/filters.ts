import { demand, demandList, demandNoOthers } from '../contract/demand.ts'
import type { Given, Input } from '../contract/dialect.ts'
import type { Condition } from '../contract/filter.ts'
import type { Filters } from '../core/options.ts'
import type { RequestInput } from '../core/request/input.ts'
import type { FilterFields } from './fields.ts'
import { toFields } from './fields.ts'
import { replyWithOne } from './postgrest-single.ts'
import { readTerms } from './read-terms.ts'
import { toConditions } from './to-conditions.ts'
import type { VocabularyName } from './vocabularies.ts'
import { VOCABULARIES } from './vocabularies.ts'

interface FilterOptions {
  /** The fields that a search looks in. */
  search?: readonly string[] | undefined
  /** The only ways to spell a filter that are read. Default: all. */
  vocabularies?: readonly VocabularyName[] | undefined
}

/** A client that fetches records by their ids names no size, and would not notice a cut page. */
function sizeFor(filter: readonly Condition[], defaultLimit: number): Given<number> | undefined {
  const value = Math.min(
    ...filter.flatMap((condition) => (condition.op === 'in' ? condition.value.length : [])),
  )
  return value > defaultLimit && value < Infinity ? { name: 'A list with no page size', value } : undefined
}

/** Declares what clients may filter by, in any of their vocabularies. It is the value of the `filters` option. */
export function filters(fields: FilterFields, options: FilterOptions = {}): Filters {
  const known = Object.keys(VOCABULARIES) as VocabularyName[]
  const { search = [], vocabularies = known, ...others } = options
  demandNoOthers('filters()', others)
  demandList('vocabularies', vocabularies, known.join(', '), (name) => known.includes(name))
  demand(vocabularies.length > 0, 'vocabularies.length', '1 or more', 0)
  const declared = toFields(fields, search)
  const { types, fieldOf } = declared

  return {
    fields: types,
    search,
    vocabularies,
    read(input: Input): ReturnType<Filters['read']> {
      const { sortable, defaultLimit } = (input as RequestInput).settings
      const filter = readTerms(input as RequestInput, {
        fields: Object.keys(types),
        vocabularies,
        fieldOf,
        isText: (field) => (types[field] ?? 'string') === 'string',
        isSortable: (name) => !!sortable?.includes(name),
        canSearch: search.length > 0,
      }).flatMap((term) => toConditions(term, declared))
      return { filter, size: sizeFor(filter, defaultLimit) }
    },
    ...(vocabularies.includes('postgrest') && { reply: replyWithOne }),
  }
}
