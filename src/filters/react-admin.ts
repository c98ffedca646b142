import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { parseJson } from '../contract/parse-json.ts'
import { show } from '../contract/show.ts'
import type { Endpoint } from './clause.ts'
import { anyOf, checkDepth, not, search, term, termsOf } from './clause.ts'
import { readNamed } from './named.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

const NAMES = ['filter', 'filters', 'where', '_where']

const MAX_OPERATOR = 20

function toText(name: string, value: unknown): string {
  // JSON.parse has rounded such a number, and it would find the wrong row.
  const isExact = typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER
  if (typeof value !== 'object' && isExact) return `${value}`
  throw invalidFilter(`Each value of ${show(name)} must be text, a boolean, or a number below 2^53.`)
}

const LOGIC = /^\$?(and|or|not)$/i

/** `or`, `and` or `not`, with a list of filters. Brackets in a URL make that an object with numbers for keys. */
function readLogic(name: string, value: unknown, endpoint: Endpoint, depth: number): Clause {
  const isList = !!value && Object.keys(value).every((key) => /^\d+$/.test(key))
  const parts: unknown[] = isList ? Object.values(value) : [value]
  if (parts.length === 0 || !parts.every((part) => part && typeof part === 'object'))
    throw invalidFilter(`${show(name)} must have a list of filters.`)
  const clauses = parts.map((part) => readObject('', part as object, endpoint, depth + 1))
  if (/or/i.test(name)) return anyOf(clauses)
  return /not/i.test(name) ? clauses.flatMap((clause) => not(clause)) : clauses.flat()
}

function readMember(name: string, value: unknown, endpoint: Endpoint, depth: number): Clause {
  if (LOGIC.test(name) && !endpoint.fieldOf(name)) return readLogic(name, value, endpoint, depth)
  if (name === 'q' && !endpoint.fieldOf(name)) return value === null ? [] : search(toText(name, value))
  // A form's box that has been cleared.
  if (value === '' && depth === 1 && endpoint.fieldOf(name.replace(/_like$/, ''))) return []
  if (Array.isArray(value)) {
    const values = value.map((entry) => toText(name, entry))
    return readNamed(name, values, true, endpoint)
  }
  if (typeof value !== 'object') return readNamed(name, [toText(name, value)], false, endpoint)
  if (value) return readObject(`${name}.`, value, endpoint, depth + 1)
  // Any value shows which field and operator the name means.
  return termsOf(readNamed(name, ['0'], false, endpoint)).flatMap(({ field, op }) => {
    if (op !== 'eq' && op !== 'notIn') throw invalidFilter(`${show(name)} cannot be compared with null.`)
    return term(field, op === 'eq' ? 'isNull' : 'notNull')
  })
}

export function readObject(prefix: string, object: object, endpoint: Endpoint, depth: number): Clause {
  checkDepth(depth)
  // Each member repeats the prefix.
  if (prefix.length > endpoint.longestField + MAX_OPERATOR)
    throw invalidFilter(`${show(prefix.slice(0, -1))} is not a field.`)
  return Object.entries(object).flatMap(([key, value]) => readMember(prefix + key, value, endpoint, depth))
}

function parse(name: string, text: string): object {
  const value = parseJson(text)
  if (value && typeof value === 'object' && !Array.isArray(value)) return value
  throw invalidFilter(`${name} must be a JSON object, like {"id":[1,2]}, got ${show(text)}.`)
}

/** `filter={"country":"NO","id":[1,2],"id_gte":5,"author":{"name":"Ann"},"q":"osl"}`. */
export function reactAdmin(sent: Sent, endpoint: Endpoint): Clause | undefined {
  if (!NAMES.includes(sent.key) || endpoint.fieldOf(sent.key)) return undefined
  return textsOf(sent).flatMap((text) => readObject('', parse(sent.key, text), endpoint, 1))
}
