// What follows an operator is part of the test where plain text could look the same, as `cs.example.org` does.

import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Clause, Endpoint, Operator, Sent } from './clause.ts'
import { anyOf, checkDepth, not, term, textsOf, unsupported } from './clause.ts'
import { dotted, endsInOperator } from './named.ts'

const OPERATION =
  /^(?:not\.)?(?:(?:n?eq|[lg]te?|i?like|i?match|isdistinct|(?:pl|ph|w)?fts)(?:\(\w+\))?\.|(?:in|c[sd]|ov|s[lr]|nx[lr]|adj)\.[([{]|is\.(?:null|not_null|true|false|unknown)$)/

const COMPARISONS = new Map<string, Operator>(
  Object.entries({ eq: 'eq', neq: 'ne', lt: 'lt', lte: 'lte', gt: 'gt', gte: 'gte' } as const),
)

const unquote = (text: string): string =>
  /^".*"$/s.test(text) ? text.slice(1, -1).replace(/\\(.)/gs, '$1') : text

/** The entries of `(a,"b,c",or(d,e))`. A quote opens only at the start of a value. */
function entriesOf(list: string): string[] {
  const entries = ['']
  let depth = 0
  for (const [token] of list.slice(1, -1).matchAll(/(?<=^|[,.(])"(?:[^"\\]|\\.)*"|./gs)) {
    if (token === '(') depth++
    if (token === ')' && --depth < 0) break
    if (token === ',' && depth === 0) entries.push('')
    else entries[entries.length - 1] += token
  }
  if (depth !== 0 || !/^\(.*\)$/s.test(list))
    throw invalidFilter(`A list must be in brackets, like (1,2), got ${show(list)}.`)
  return list === '()' ? [] : entries
}

/** A wildcard can stand at either end of a pattern. `_` is text. */
function readPattern(field: string, pattern: string, matchCase: boolean): Clause {
  const characters: string[] = pattern.match(/\\?./gs) ?? []
  const isWildcard = (character: string | undefined): boolean => character === '%' || character === '*'
  const openStart = isWildcard(characters[0]) && characters.shift()
  const openEnd = isWildcard(characters.at(-1)) && characters.pop()
  if (characters.some(isWildcard)) {
    throw invalidFilter(
      `A pattern can have % or * only at its ends, got ${show(pattern)}. To find the sign, put \\ before it.`,
    )
  }
  const values = [characters.map((character) => character.at(-1)).join('')]
  if (!openStart && !openEnd) return [{ field, op: matchCase ? 'eq' : 'eqIgnoreCase', values }]
  const anchored = openStart ? 'endsWith' : 'startsWith'
  return [
    { field, op: openStart && openEnd ? 'contains' : anchored, values, ...(matchCase && { matchCase }) },
  ]
}

/** Reads `eq.NO` or `not.in.(1,2)`. Inside `or` and `and` a value can be in quotes. */
function readOperation(field: string, text: string, nested: boolean): Clause {
  const [, negated, operator = text, given = ''] = /^(not\.)?([^.]*)\.(.*)/s.exec(text) ?? []
  const value = nested ? unquote(given) : given
  function read(): Clause {
    const op = COMPARISONS.get(operator)
    if (op) return term(field, op, value)
    if (operator === 'in') return [{ field, op: 'in', values: entriesOf(given).map(unquote) }]
    if (operator === 'like' || operator === 'ilike') return readPattern(field, value, operator === 'like')
    if (operator !== 'is') throw unsupported('operator', operator)
    if (/^(?:null|unknown|not_null)$/.test(value))
      return term(field, value === 'not_null' ? 'notNull' : 'isNull')
    // "Not true" takes in null, so it would be an `or`.
    if (negated) throw unsupported('operator', text)
    return term(field, 'eq', value)
  }
  return negated ? not(read()) : read()
}

const LOGIC = /^(not\.)?(and|or)(\(.*|$)/s

/** Reads `or(id.eq.1,id.eq.2)`, `and(…)` or `id.eq.1`. */
function readLogic(text: string, depth: number): Clause {
  checkDepth(depth)
  const [, negated, logic, list = ''] = LOGIC.exec(text.trimStart()) ?? []
  const dot = text.indexOf('.')
  if (!logic) return readOperation(text.slice(0, dot).trim(), text.slice(dot + 1), true)
  const clauses = entriesOf(list).map((entry) => readLogic(entry, depth + 1))
  const clause = logic === 'or' ? anyOf(clauses) : clauses.flat()
  return negated ? not(clause) : clause
}

/** PostgREST and Supabase: `country=eq.NO`, `id=in.(1,2)`, `name=ilike.%osl%` and `or=(id.eq.1,id.eq.2)`. */
export function postgrest(sent: Sent, { fieldOf }: Endpoint): Clause | undefined {
  const texts = textsOf(sent)
  if (/^(?:not\.)?(?:and|or)$/.test(sent.key)) return texts.flatMap((text) => readLogic(sent.key + text, 1))
  // Items come whole, so they have any plain list of columns.
  if (sent.key === 'select' && !fieldOf(sent.key) && texts.every((text) => /^[\w,*]+$/.test(text))) return []
  if (!texts.some((text) => OPERATION.test(text))) return undefined
  // A search, and a value that follows an operator in the name, can be any text.
  const name = dotted(sent.name)
  if (!fieldOf(name) && (/^(?:q|search)$/.test(sent.key) || endsInOperator(name))) return undefined
  return texts.flatMap((text) => readOperation(sent.name.trim(), text, false))
}
