import { demand, demandList } from '../contract/demand.ts'
import type { FieldType } from './values.ts'
import { TYPES } from './values.ts'

/** A function declares a string, and corrects what the client sent, such as its letter case. */
export type FilterFields = Readonly<Record<string, FieldType | ((text: string) => string)>>

/** The declared fields, checked. */
export interface Fields {
  types: Readonly<Record<string, FieldType>>
  search: readonly string[]
  /** The declared spelling of a field, if there is such a field. */
  fieldOf(name: string): string | undefined
  correct(field: string, text: string): string
}

export function toFields(fields: FilterFields, search: readonly string[]): Fields {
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
  return {
    types,
    search,
    fieldOf: (name: string): string | undefined => spellings.get(name) ?? spellings.get(name.toLowerCase()),
    correct(field: string, text: string): string {
      const type = fields[field]
      return typeof type === 'function' ? type(text) : text
    },
  }
}
