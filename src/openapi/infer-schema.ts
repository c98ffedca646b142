import { ITEM } from './samples.ts'
import type { Schema } from './types.ts'

type Members = Record<string, unknown>

/** What samples cannot show. */
export interface Known {
  item: Schema
  /** Our own numbers are whole, but those of a user's envelope may not be. */
  numbers: 'integer' | 'number'
}

const isItem = (value: unknown): boolean => JSON.stringify(value) === JSON.stringify(ITEM)

function typeOf(value: unknown): string {
  if (value === null) return 'null'
  return Array.isArray(value) ? 'array' : typeof value
}

function objectSchema(objects: readonly Members[], known: Known): Schema {
  const names = [...new Set(objects.flatMap(Object.keys))]
  const valuesOf = (name: string): unknown[] => objects.filter((one) => name in one).map((one) => one[name])
  const required = names.filter((name) => valuesOf(name).length === objects.length)
  return {
    properties: Object.fromEntries(names.map((name) => [name, inferSchema(valuesOf(name), known)])),
    ...(required.length > 0 && { required }),
  }
}

/** A schema that all these values pass. Of a value that was only ever null, nothing is known. */
export function inferSchema(values: readonly unknown[], known: Known): Schema {
  if (values.every((value) => value === null)) return {}
  if (values.some(isItem)) return {}
  const types = [
    ...new Set(values.map((value) => (typeof value === 'number' ? known.numbers : typeOf(value)))),
  ].sort((one, other) => +(one === 'null') - +(other === 'null'))
  const objects = values.filter((value) => typeOf(value) === 'object') as Members[]
  const elements = values.filter(Array.isArray).flat()
  return {
    type: types.length === 1 ? types[0] : types,
    ...(objects.length > 0 && objectSchema(objects, known)),
    ...(types.includes('array') && {
      items: elements.length > 0 && elements.every(isItem) ? known.item : {},
    }),
  }
}
