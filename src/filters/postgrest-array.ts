// PostgREST's tests of an array: `cs.{a,b}` has all of the values, and `ov.{a,b}` has one of them.

import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { parseJson } from '../contract/parse-json.ts'
import { show } from '../contract/show.ts'
import type { Endpoint } from './clause.ts'
import { hasAll, termsOf } from './clause.ts'

// An entry in quotes or a bare one, and then a comma or the end.
const ENTRY = /\s*(?:"((?:[^"\\]|\\.)*)"\s*|([^\s,"{}\\][^,"{}\\]*))(?:,(?!$)|$)/gsy

/** An array as PostgreSQL spells it. */
function fromBraces(text: string): string[] | undefined {
  const inner = text.slice(1, -1).trim()
  const matches = [...inner.matchAll(ENTRY)]
  const isWhole = matches.map(([match]) => match).join('') === inner
  if (!isWhole || matches.some(([, , bare]) => /^null\s*$/i.test(bare ?? ''))) return undefined
  return matches.map(([, quoted, bare = '']) => quoted?.replace(/\\(.)/gs, '$1') ?? bare.trim())
}

/** Clients send JSON for a `jsonb` column. */
function fromJson(text: string): string[] | undefined {
  const isEntry = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number'
  const values = parseJson(text)
  return Array.isArray(values) && values.every(isEntry) ? values.map(String) : undefined
}

export function readArrayTest(field: string, operator: 'cs' | 'ov', text: string): Clause {
  const values = /^\{.*\}$/s.test(text) ? fromBraces(text) : fromJson(text)
  if (!values) throw invalidFilter(`${operator} must have a list of values, like {a,b}, got ${show(text)}.`)
  return operator === 'ov'
    ? [{ field, op: 'in', values, isOfList: true }]
    : hasAll(field, [...new Set(values)])
}

/** `tags=eq.{a,b}` compares the whole array, and must not be taken for an entry with braces in it. */
export function refuseWholeArrays(clause: Clause, { isList }: Endpoint): void {
  for (const { field, values, isOfList } of termsOf(clause))
    if (!isOfList && isList(field) && values.some((value) => /^[{[].*[}\]]$/s.test(value)))
      throw invalidFilter(`${field} cannot be compared with a whole list. Use cs or ov.`)
}
