// PostgREST's filters, by its own grammar: where it skips white space, and where a quote or a bracket is text.

import type { Clause, Operator } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Endpoint } from './clause.ts'
import { anyOf, checkDepth, not, term, truth, unsupported } from './clause.ts'
import { declaredName, dotted, endsInOperator } from './named.ts'
import { readArrayTest, refuseWholeArrays } from './postgrest-array.ts'
import { readPattern } from './postgrest-pattern.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

// What follows an operator is part of the test where plain text could look the same, as `cs.example.org` does.
const OPERATION =
  /^(?:not\.)?(?:(?:n?eq|[lg]te?|i?like|i?match|isdistinct|(?:pl|ph|w)?fts)(?:\(\w+\))?\.|(?:in|c[sd]|ov|s[lr]|nx[lr]|adj)\.\s*[([{])/
const IS_OPERATION = /^(?:not\.)?is\.(?:null|not_null|true|false|unknown)\s*$/i

const COMPARISONS = new Map<string, Operator>(
  Object.entries({ eq: 'eq', neq: 'ne', lt: 'lt', lte: 'lte', gt: 'gt', gte: 'gte' } as const),
)

/** The text that is still to be read. */
interface Reader {
  rest: string
}

/** Reads what a pattern matches at the start, and gives its groups. */
function take(reader: Reader, pattern: RegExp): (string | undefined)[] | undefined {
  const match = pattern.exec(reader.rest)
  reader.rest = reader.rest.slice(match?.[0].length)
  return match?.slice(1)
}

function expect(reader: Reader, pattern: RegExp, expected: string): (string | undefined)[] {
  const groups = take(reader, pattern)
  if (groups) return groups
  throw invalidFilter(
    `A filter has ${reader.rest ? show(reader.rest) : 'nothing'} where ${expected} must be.`,
  )
}

/** One or more of something, in brackets and with commas between them. */
function readList<Entry>(reader: Reader, read: () => Entry): Entry[] {
  expect(reader, /^\s*\(\s*/, 'a list in brackets, like (1,2),')
  const entries = [read()]
  while (take(reader, /^\s*,/)) entries.push(read())
  expect(reader, /^\s*\)\s*/, 'the end of a list in brackets')
  return entries
}

/** A value in a list ends at a comma or a bracket, unless it is in quotes. Only then is a space before it left out. */
function readEntry(reader: Reader): string {
  const [quoted, bare = ''] = take(reader, /^(?: *"((?:[^"\\]|\\.)*)"(?=[,)]|$)|([^,)]*))/s) ?? []
  return quoted?.replace(/\\(.)/gs, '$1') ?? bare
}

function readIs(field: string, value: string, negated: boolean): Clause {
  if (/^(?:null|unknown|not_null)$/.test(value))
    return term(field, (value === 'not_null') === negated ? 'isNull' : 'notNull')
  if (!/^(?:true|false)$/.test(value)) throw unsupported('operator', `is.${value}`)
  // "Not true" takes in null.
  if (negated) return anyOf([not(truth(field, value)), term(field, 'isNull')])
  return truth(field, value).map((test) => ({ ...test, isTwoValued: true }))
}

function readTest(reader: Reader, field: string, operator: string, readValue: () => string): Clause {
  const op = COMPARISONS.get(operator)
  if (op) return term(field, op, readValue())
  if (operator === 'like' || operator === 'ilike') return readPattern(field, readValue(), operator === 'like')
  if (operator === 'cs' || operator === 'ov') return readArrayTest(field, operator, readValue())
  if (operator !== 'in') throw unsupported('operator', operator)
  const values = readList(reader, () => readEntry(reader))
  return [{ field, op: 'in', values: `${values}` === '' ? [] : values }]
}

/** Reads `eq.NO` or `not.in.(1,2)`. */
function readOperation(reader: Reader, field: string, readValue: () => string): Clause {
  const [negated, operator = ''] = expect(reader, /^(not\.)?([^.]*)\./, 'an operator')
  if (operator === 'is') return readIs(field, readValue().trim().toLowerCase(), !!negated)
  const clause = readTest(reader, field, operator, readValue)
  return negated ? not(clause) : clause
}

/** Reads a field and the dot after it. A declared one can have dots of its own. */
function readField(reader: Reader, endpoint: Endpoint): string {
  const rest = reader.rest.trimStart()
  const { field = '' } = declaredName(rest, endpoint) ?? {}
  if (field.includes('.') && rest[field.length] === '.') {
    reader.rest = rest.slice(field.length + 1)
    return field
  }
  const [quoted, bare = ''] = expect(reader, /^\s*(?:"([^"]*)"\s*|([^.,()\s][^.,()]*))\./, 'a field')
  return quoted ?? bare.trim()
}

/** Reads `or(id.eq.1,id.eq.2)`, `and(…)` or `id.eq.1`. */
function readLogic(reader: Reader, endpoint: Endpoint, depth: number): Clause {
  checkDepth(depth)
  const [negated, logic] = take(reader, /^\s*(not\.)?(and|or)(?=\s*\()/) ?? []
  if (!logic) {
    const readValue = (): string => take(reader, /^(\{[^{}]*\})/)?.[0] ?? readEntry(reader)
    return readOperation(reader, readField(reader, endpoint), readValue)
  }
  const clauses = readList(reader, () => readLogic(reader, endpoint, depth + 1))
  const clause = logic === 'or' ? anyOf(clauses) : clauses.flat()
  return negated ? not(clause) : clause
}

function readWhole(text: string, read: (reader: Reader) => Clause): Clause {
  const reader = { rest: text }
  const clause = read(reader)
  expect(reader, /^$/, 'the end')
  return clause
}

/** Items come whole, so they have any plain list of columns. An inner join would leave rows out. */
function readSelect(texts: readonly string[]): Clause | undefined {
  if (texts.some((text) => /!inner\b/.test(text))) throw unsupported('join', '!inner')
  return texts.every((text) => /^[\w,* "]+$/.test(text)) ? [] : undefined
}

function readParam(sent: Sent, endpoint: Endpoint): Clause | undefined {
  const { fieldOf } = endpoint
  const { key } = sent
  const texts = textsOf(sent)
  if (/^(?:not\.)?(?:and|or)$/.test(key))
    return texts.flatMap((text) => readWhole(key + text, (reader) => readLogic(reader, endpoint, 1)))
  if (/\.(?:and|or)$/.test(key) && texts.some((text) => text.startsWith('(')))
    throw unsupported('embedded table', key)
  if (key === 'select' && !fieldOf(key)) return readSelect(texts)
  if (!texts.some((text) => OPERATION.test(text) || IS_OPERATION.test(text))) return undefined
  // A value that follows an operator in the name can be any text.
  const name = dotted(sent.name)
  if (!fieldOf(name) && endsInOperator(name)) return undefined
  const field = sent.name.trim().replace(/^"(.*)"$/s, '$1')
  return texts.flatMap((text) =>
    readWhole(text, (reader) => readOperation(reader, field, () => take(reader, /^(.*)/s)?.[0] ?? '')),
  )
}

/** PostgREST and Supabase: `country=eq.NO`, `id=in.(1,2)`, `name=ilike.%osl%` and `or=(id.eq.1,id.eq.2)`. */
export function postgrest(sent: Sent, endpoint: Endpoint): Clause | undefined {
  const clause = readParam(sent, endpoint)
  if (clause) refuseWholeArrays(clause, endpoint)
  return clause
}
