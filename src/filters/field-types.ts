import { demand, demandList } from '../contract/demand.ts'
import type { AllowedValues } from '../core/options.ts'
import type { FieldType } from './values.ts'
import { TYPES } from './values.ts'

const LIST_TYPES = ['string[]', 'number[]'] as const

export type ListType = (typeof LIST_TYPES)[number]

/** A function declares a string, and corrects what the client sent, such as its letter case. */
export type FilterFields = Readonly<Record<string, FieldType | ListType | ((text: string) => string)>>

/** The declared fields, checked. */
export interface FieldTypes {
  /** For a list, the type of its entries. */
  types: Readonly<Record<string, FieldType>>
  lists: readonly string[]
  /** For the fields that have only some values. */
  values: ReadonlyMap<string, AllowedValues>
  search: readonly string[]
  /** The declared spelling of a field, if there is such a field. */
  fieldOf(name: string): string | undefined
  correct(field: string, text: string): string
}

export function demandFields(caller: string, fields: object): void {
  demand(fields?.constructor === Object, `the fields of ${caller}`, "an object like { id: 'number' }", fields)
}

export function toFieldTypes(
  fields: FilterFields,
  search: readonly string[],
  values: FieldTypes['values'] = new Map(),
): FieldTypes {
  demandList('search', search, 'field names', (name) => typeof name === 'string' && name)
  const types: Record<string, FieldType> = {}
  const lists: string[] = []
  const known = [...Object.keys(TYPES), ...LIST_TYPES]
  for (const [name, given] of Object.entries(fields)) {
    const type = typeof given === 'function' ? 'string' : given
    demand(known.includes(type), `the type of ${name}`, `one of ${known.join(', ')}`, given)
    types[name] = type.replace('[]', '') as FieldType
    if (type.endsWith('[]')) lists.push(name)
  }
  const names = Object.keys(types)
  const spellings = new Map([
    ...names.map((name) => [name.toLowerCase(), name] as const),
    ...names.map((name) => [name, name] as const),
  ])
  return {
    types,
    lists,
    values,
    search,
    fieldOf: (name: string): string | undefined => spellings.get(name) ?? spellings.get(name.toLowerCase()),
    correct(field: string, text: string): string {
      const type = fields[field]
      return typeof type === 'function' ? type(text) : text
    },
  }
}
