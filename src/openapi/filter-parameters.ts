import type { Filters } from '../core/options.ts'
import type { IsServed } from './served.ts'
import type { Parameter, Schema } from './types.ts'
import { query } from './types.ts'

const TEXT: Schema = { type: 'string' }

const SCHEMAS: Record<string, Schema> = {
  bigint: { type: 'integer', format: 'int64' },
  date: { type: 'string', format: 'date-time' },
}

const VERBS = {
  eq: 'has this value',
  contains: 'contains this text, in any letter case',
  gte: 'is at least this',
  lte: 'is at most this',
}

/** The name of the parameter for a field, alone or with an operator. */
type Spell = (field: string, operator?: string) => string

function operatorsOf(type: string, isText: boolean): (keyof typeof VERBS)[] {
  if (isText) return ['contains']
  return type === 'boolean' || type === 'string' ? [] : ['gte', 'lte']
}

/** The fields and searches that can be served, and which operators can. */
type Offered = Pick<Filters, 'fields' | 'values' | 'search'> & { isServed: IsServed }

const searchParameter = (name: string, { search }: Offered): Parameter[] =>
  search.length > 0 ? [query(name, `Only items that contain this text in ${search.join(' or ')}.`, TEXT)] : []

const withCommas = (name: string, description: string, items: Schema): Parameter => ({
  ...query(name, description, { type: 'array', items }),
  explode: false,
})

function listParameters(field: string, type: string, spell: Spell): Parameter[] {
  const among = (what: string): string => `Only items that have ${what} among their ${field}.`
  return [
    query(spell(field), among('this value'), { type }),
    withCommas(spell(field, 'in'), among('one of these values'), { type }),
    withCommas(spell(field, 'all'), among('all of these values'), { type }),
  ]
}

/** `isAmbiguous`: PostgREST would read a value such as `lt.example` under a field's bare name as an operator. */
function byName(filters: Offered, spell: Spell, isAmbiguous: boolean): Parameter[] {
  const byField = Object.entries(filters.fields).flatMap(([field, type]) => {
    if (type.endsWith('[]')) return listParameters(field, type.slice(0, -2), spell)
    const values = filters.values?.get(field)
    const schema = { type, ...SCHEMAS[type], ...(values && { enum: values }) }
    const test = (operator?: keyof typeof VERBS, more = ''): Parameter =>
      query(spell(field, operator), `Only items whose ${field} ${VERBS[operator ?? 'eq']}.${more}`, schema)
    const warning = ` A value that starts like \`lt.\` is read as an operator, so prefer \`${spell(field, 'eq')}\`.`
    const isText = type === 'string' && !values
    const equals = isAmbiguous && isText ? [test(undefined, warning), test('eq')] : [test()]
    const operators = operatorsOf(type, isText).filter((operator) => filters.isServed(operator, field))
    const isChoice = values?.every((value) => !`${value}`.includes(',')) && filters.isServed('in', field)
    const choice = isChoice
      ? [withCommas(spell(field, 'in'), `Only items whose ${field} is one of these.`, schema)]
      : []
    return [...equals, ...choice, ...operators.map((operator) => test(operator))]
  })
  return [...byField, ...searchParameter(spell('q'), filters)]
}

const inBrackets = (operator: string | undefined): string => (operator ? `[${operator}]` : '')

/** The parameters of each vocabulary. The first that an endpoint reads is described. */
const DESCRIPTIONS: Record<string, (filters: Offered, isAmbiguous: boolean) => Parameter[]> = {
  plain: (filters, isAmbiguous) =>
    byName(filters, (field, operator) => field + inBrackets(operator), isAmbiguous),
  'json-server': (filters, isAmbiguous) =>
    byName(filters, (field, operator) => (operator ? `${field}_${operator}` : field), isAmbiguous),
  'json-api': (filters) =>
    byName(filters, (field, operator) => `filter[${field}]${inBrackets(operator)}`, false),
  postgrest: ({ fields }) =>
    Object.keys(fields).map((field) =>
      query(field, 'An operator and a value, as in `eq.5` or `in.(1,2)`.', TEXT),
    ),
  odata: (filters) => [
    query('$filter', `An OData filter on ${Object.keys(filters.fields).join(', ')}.`, TEXT),
    ...searchParameter('$search', filters),
  ],
  'react-admin': ({ fields }) => [
    query('filter', `A JSON object with the values that ${Object.keys(fields).join(', ')} must have.`, TEXT),
  ],
}

export function filterParameters(filters: Filters, isServed: IsServed): Parameter[] {
  const reads = (name: string): boolean => filters.vocabularies?.includes(name) ?? true
  const [, describe] = Object.entries(DESCRIPTIONS).find(([name]) => reads(name)) ?? []
  const fields = Object.fromEntries(Object.entries(filters.fields).filter(([field]) => isServed('eq', field)))
  const offered = { ...filters, fields, search: isServed('search') ? filters.search : [], isServed }
  return describe?.(offered, reads('postgrest')) ?? []
}
