import { demand, demandList, demandNoOthers } from '../contract/demand.ts'
import type { Given, Input } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'
import type { Condition, FilterValue } from '../contract/filter.ts'
import { invalidFilter } from '../contract/filter.ts'
import type { Filters } from '../core/options.ts'
import type { RequestInput } from '../core/request/input.ts'
import type { Clause, Endpoint, Sent, Term, Vocabulary } from './clause.ts'
import { isComparison } from './clause.ts'
import { jsonApi } from './json-api.ts'
import { odata } from './odata.ts'
import { plain } from './plain.ts'
import { postgrest } from './postgrest.ts'
import { reactAdmin } from './react-admin.ts'
import { markRead, sentParams } from './sent.ts'
import type { FieldType } from './values.ts'
import { TYPES, toValue } from './values.ts'

/** A function declares a string, and corrects what the client sent, such as its letter case. */
export type FilterFields = Readonly<Record<string, FieldType | ((text: string) => string)>>

/** The first that knows a parameter reads it. */
const VOCABULARIES: readonly Vocabulary[] = [odata, reactAdmin, jsonApi, postgrest, plain]

const MAX_CONDITIONS = 20
const MAX_LIST = 1000

function readParam(sent: Sent, endpoint: Endpoint): Clause | undefined {
  for (const vocabulary of VOCABULARIES) {
    const clause = vocabulary(sent, endpoint)
    if (clause) return clause
  }
  return undefined
}

function readTerms(input: RequestInput, endpoint: Endpoint): Term[] {
  const { allowParams, maxLimit } = input.settings
  const terms: Term[] = []
  const read = new Set<string>()
  for (const sent of sentParams(input)) {
    const isHandlers = allowParams?.includes(sent.name) && !endpoint.fieldOf(sent.name)
    const clause = isHandlers ? undefined : readParam(sent, endpoint)
    if (!clause) continue
    if (terms.length + clause.length > MAX_CONDITIONS)
      throw invalidFilter(`A filter must have at most ${MAX_CONDITIONS} conditions.`)
    terms.push(...clause)
    read.add(sent.name)
  }
  markRead(input, read)
  const most = Math.max(MAX_LIST, maxLimit)
  if (terms.some(({ values }) => values.length > most))
    throw invalidFilter(`A list in a filter must have at most ${most} values.`)
  return terms
}

/** A client that fetches records by their ids names no size, and would not notice a cut page. */
function sizeFor(filter: readonly Condition[], defaultLimit: number): Given<number> | undefined {
  const value = Math.min(
    ...filter.flatMap((condition) => (condition.op === 'in' ? condition.value.length : [])),
  )
  return value > defaultLimit && value < Infinity ? { name: 'A list with no page size', value } : undefined
}

/** Declares what clients may filter by, in any of their vocabularies. It is the value of the `filters` option. */
export function filters(
  fields: FilterFields,
  { search = [], ...others }: { search?: readonly string[] | undefined } = {},
): Filters {
  demandNoOthers('filters()', others)
  demand(fields?.constructor === Object, 'the fields of filters()', "an object like { id: 'number' }", fields)
  demandList('search', search, 'field names', (name) => typeof name === 'string' && name)
  const types: Record<string, FieldType> = {}
  for (const [name, type] of Object.entries(fields)) {
    types[name] = typeof type === 'function' ? 'string' : type
    demand(
      Object.hasOwn(TYPES, types[name]),
      `the type of ${name}`,
      `one of ${Object.keys(TYPES).join(', ')}`,
      type,
    )
  }
  const names = Object.keys(types)
  const spellings = new Map([
    ...names.map((name) => [name.toLowerCase(), name] as const),
    ...names.map((name) => [name, name] as const),
  ])
  const fieldOf = (name: string): string | undefined =>
    spellings.get(name) ?? spellings.get(name.toLowerCase())

  function toCondition({ field: asked, op, values, matchCase }: Term): Condition {
    const [first = ''] = values
    if (op === 'search') {
      if (search.length === 0) throw invalidFilter('This collection cannot be searched.')
      return { field: search, op, value: toValue('A search', 'string', first) as string }
    }
    const field = fieldOf(asked)
    if (!field) throw invalid("A filter's field", `one of (${names.join(', ')})`, asked, 'invalid_filter')
    if (op === 'isNull' || op === 'notNull') return { field, op: 'isNull', value: op === 'isNull' }
    const type = types[field] as FieldType
    const correct = fields[field]
    const typed = (text: string): FilterValue =>
      toValue(field, type, typeof correct === 'function' ? correct(text) : text)
    if (op === 'in') return { field, op, value: values.map(typed) }
    if (isComparison(op)) return { field, op, value: typed(first) }
    if (type !== 'string') throw invalidFilter(`${field} is not text, so it cannot be filtered by ${op}.`)
    return { field, op, value: typed(first) as string, ...(matchCase && { matchCase }) }
  }

  return {
    fields: types,
    search,
    read(input: Input): ReturnType<Filters['read']> {
      const { sortable, defaultLimit } = (input as RequestInput).settings
      const filter = readTerms(input as RequestInput, {
        fieldOf,
        isText: (field) => (types[field] ?? 'string') === 'string',
        isSortable: (name) => !!sortable?.includes(name),
        canSearch: search.length > 0,
      }).map(toCondition)
      return { filter, size: sizeFor(filter, defaultLimit) }
    },
  }
}
