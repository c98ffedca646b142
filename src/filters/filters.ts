import type { Clause } from '../contract/clause.ts'
import { demand, demandBooleans, demandList, demandNoOthers } from '../contract/demand.ts'
import type { Given, Input } from '../contract/dialect.ts'
import type { Condition } from '../contract/filter.ts'
import { invalidFilter, isCondition } from '../contract/filter.ts'
import type { Filters } from '../core/options.ts'
import type { RequestInput } from '../core/request/input.ts'
import { isTextMatch } from './clause.ts'
import type { FilterFields } from './fields.ts'
import { toFields } from './fields.ts'
import { replyWithOne } from './postgrest-single.ts'
import type { Declared } from './read-clause.ts'
import { readClause } from './read-clause.ts'
import { toTrees } from './to-trees.ts'
import type { VocabularyName } from './vocabularies.ts'
import { VOCABULARIES } from './vocabularies.ts'

interface FilterOptions {
  /** The fields that a search looks in. */
  search?: readonly string[] | undefined
  /** The only ways to spell a filter that are read. Default: all. */
  vocabularies?: readonly VocabularyName[] | undefined
  /** Accepts `or` and `not` over any conditions. The source must then apply `page.logic`, as ours do. */
  logic?: boolean | undefined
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
      throw invalidFilter(`The operator "not ${part.op}" is not supported. ${option}`)
  }
}

/** Declares what clients may filter by, in any of their vocabularies. It is the value of the `filters` option. */
export function filters(fields: FilterFields, options: FilterOptions = {}): Filters {
  const known = Object.keys(VOCABULARIES) as VocabularyName[]
  const { search = [], vocabularies = known, logic = false, ...others } = options
  demandNoOthers('filters()', others)
  demandList('vocabularies', vocabularies, known.join(', '), (name) => known.includes(name))
  demand(vocabularies.length > 0, 'vocabularies.length', '1 or more', 0)
  demandBooleans({ logic })
  const declared = toFields(fields, search)
  const { types, fieldOf } = declared

  return {
    fields: types,
    search,
    vocabularies,
    read(input: Input, asked: Clause = []): ReturnType<Filters['read']> {
      const { sortable, defaultLimit } = (input as RequestInput).settings
      const endpoint: Declared = {
        fields: Object.keys(types),
        vocabularies,
        fieldOf,
        isText: (field) => (types[field] ?? 'string') === 'string',
        isSortable: (name) => !!sortable?.includes(name),
        canSearch: search.length > 0,
      }
      const clause = readClause(input as RequestInput, endpoint, asked)
      if (!logic) refuseLogic(clause)
      const trees = toTrees(clause, declared)
      const filter = trees.filter(isCondition)
      const others = logic && { logic: trees.filter((tree) => !isCondition(tree)) }
      return { filter, ...others, size: sizeFor(filter, defaultLimit) }
    },
    ...(vocabularies.includes('postgrest') && { reply: replyWithOne }),
  }
}
