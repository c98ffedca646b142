import type { Clause, Operator } from '../contract/clause.ts'
import type { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import { anyOf, checkDepth, not, term, truth, unsupported } from './clause.ts'
import { forSomeEntry } from './odata-any.ts'
import { readSearch } from './odata-search.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

// A string with any type before it, a bracket or comma, a run of anything else, or a quote that never closes.
const TOKEN = /[a-z]{0,20}(?:'[^']*')+|[(),]|[^\s(),']+|'/gi

const COMPARISONS = new Map<string, Operator>(
  Object.entries({ eq: 'eq', ne: 'ne', lt: 'lt', le: 'lte', gt: 'gt', ge: 'gte' } as const),
)
const FUNCTIONS = new Map<string, Operator>(
  Object.entries({
    contains: 'contains',
    substringof: 'contains',
    indexof: 'contains',
    startswith: 'startsWith',
    endswith: 'endsWith',
  } as const),
)
const GUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i

/** The tokens that are still to be read, with the next one last. */
type Tokens = string[]

const peek = (tokens: Tokens, ahead = 0): string => tokens.at(-1 - ahead)?.toLowerCase() ?? ''

const accept = (tokens: Tokens, word: string): boolean => peek(tokens) === word && !!tokens.pop()

function unexpected(tokens: Tokens, expected: string): PaginationError {
  return invalidFilter(
    `$filter has ${tokens.length > 0 ? show(tokens.at(-1)) : 'nothing'} where ${expected} must be.`,
  )
}

function expect(tokens: Tokens, word: string): void {
  if (!accept(tokens, word)) throw unexpected(tokens, `"${word}"`)
}

/** One or more of something, with `separator` between them. */
function series<Result>(tokens: Tokens, separator: string, read: () => Result): Result[] {
  const results = [read()]
  while (accept(tokens, separator)) results.push(read())
  return results
}

/** Reads something that may stand in `tolower()` or `toupper()`. */
function cased(tokens: Tokens, read: (tokens: Tokens) => string): { text: string; folded: boolean } {
  if (peek(tokens, 1) !== '(' || peek(tokens) === 'cast') return { text: read(tokens), folded: false }
  if (!accept(tokens, 'tolower') && !accept(tokens, 'toupper'))
    throw unsupported('function', tokens.pop() as string)
  expect(tokens, '(')
  const text = read(tokens)
  expect(tokens, ')')
  return { text, folded: true }
}

/** Syncfusion casts each field to text before it searches in it. */
function readCast(tokens: Tokens): string {
  tokens.length -= 2
  const field = readName(tokens)
  expect(tokens, ',')
  if (!accept(tokens, "'edm.string'")) expect(tokens, 'edm.string')
  expect(tokens, ')')
  return field
}

const readField = (tokens: Tokens): string =>
  peek(tokens) === 'cast' && peek(tokens, 1) === '(' ? readCast(tokens) : readName(tokens)

function readName(tokens: Tokens): string {
  if (!/^[\p{L}_][\p{L}\d_/.]*$/u.test(peek(tokens))) throw unexpected(tokens, 'a field')
  return (tokens.pop() as string).replaceAll('/', '.')
}

function readLiteral(tokens: Tokens): string {
  const token = tokens.at(-1) ?? ''
  const [, quoted] = /^(?:datetime|datetimeoffset|guid)?'(.*)'$/is.exec(token) ?? []
  const isBare = /^(?:[+-]?\d[\d.:tze+-]*[lmdf]?|true|false)$/i.test(token) || GUID.test(token)
  if (quoted === undefined && !isBare) throw unexpected(tokens, 'a value')
  tokens.pop()
  // The `+` of a zone arrives as a space unless it was escaped.
  if (isBare && /^\d\d:\d\d$/.test(peek(tokens))) return `${token}+${tokens.pop()}`
  // Version 2 marks the type of a number with a letter.
  return quoted?.replaceAll("''", "'") ?? token.replace(/^([\d.e+-]+)[lmdf]$/i, '$1')
}

/** Whether what follows a function says that it holds. Grids also say so with `eq false`, and with `indexof`'s -1. */
function readHolds(tokens: Tokens, name: string): boolean {
  const next = `${peek(tokens)} ${peek(tokens, 1)}`
  const [yes, no] =
    name === 'indexof' ? [/^(?:ge 0|gt -1)$/, /^(?:eq -1|lt 0)$/] : [/^eq true$/, /^eq false$/]
  if (yes.test(next) || no.test(next)) tokens.length -= 2
  else if (name === 'indexof') throw unexpected(tokens, '"ge 0" or "eq -1"')
  return !no.test(next)
}

function readFunction(tokens: Tokens, op: Operator): Clause {
  const name = peek(tokens)
  const reversed = name === 'substringof'
  tokens.length -= 2
  const first = cased(tokens, reversed ? readLiteral : readField).text
  expect(tokens, ',')
  const second = cased(tokens, reversed ? readField : readLiteral).text
  expect(tokens, ')')
  const clause = reversed ? term(second, op, first) : term(first, op, second)
  return readHolds(tokens, name) ? clause : not(clause, true)
}

function readComparison(tokens: Tokens): Clause {
  const { text: field, folded } = cased(tokens, readField)
  if (folded && peek(tokens, 1) !== 'null') {
    const isUnequal = accept(tokens, 'ne')
    if (!isUnequal) expect(tokens, 'eq')
    const clause = term(field, 'eqIgnoreCase', cased(tokens, readLiteral).text)
    return isUnequal ? not(clause, true) : clause
  }
  if (['', ')', 'and', 'or'].includes(peek(tokens))) return truth(field, 'true')
  if (accept(tokens, 'in')) {
    expect(tokens, '(')
    const values = peek(tokens) === ')' ? [] : series(tokens, ',', () => readLiteral(tokens))
    expect(tokens, ')')
    return [{ field, op: 'in', values }]
  }
  const operator = tokens.pop() as string
  const op = COMPARISONS.get(operator.toLowerCase())
  if (!op) throw unsupported('operator', operator)
  if ((op === 'eq' || op === 'ne') && accept(tokens, 'null'))
    return term(field, op === 'eq' ? 'isNull' : 'notNull')
  if (peek(tokens, 1) === '(') throw unsupported('function', tokens.pop() as string)
  // In OData, null is unequal to every value.
  return [{ field, op, values: [readLiteral(tokens)], orNull: op === 'ne' }]
}

/** Reads `tags/any(t: t eq 'a')`, or the same with `all`. */
function readLambda(tokens: Tokens, depth: number): Clause {
  const path = readName(tokens)
  expect(tokens, '(')
  let head = tokens.pop() ?? ''
  if (peek(tokens).startsWith(':')) head += tokens.pop()
  const [, variable, rest] = /^([^:]+):(.*)/s.exec(head) ?? []
  if (!variable) throw invalidFilter("any and all must have a condition, as in tags/any(t: t eq 'a').")
  if (rest) tokens.push(rest)
  const body = readExpression(tokens, depth + 1)
  expect(tokens, ')')
  const some = (clause: Clause): Clause => forSomeEntry(path.slice(0, -4), variable, clause)
  return /any$/i.test(path) ? some(body) : not(some(not(body, true)), true)
}

function readOperand(tokens: Tokens, depth: number): Clause {
  checkDepth(depth)
  if (accept(tokens, 'not')) return not(readOperand(tokens, depth + 1), true)
  if (accept(tokens, '(')) {
    const clause = readExpression(tokens, depth + 1)
    expect(tokens, ')')
    return clause
  }
  if (peek(tokens, 1) === '(' && /\/a(?:ny|ll)$/.test(peek(tokens))) return readLambda(tokens, depth)
  const op = peek(tokens, 1) === '(' && FUNCTIONS.get(peek(tokens))
  return op ? readFunction(tokens, op) : readComparison(tokens)
}

function readExpression(tokens: Tokens, depth: number): Clause {
  return anyOf(series(tokens, 'or', () => series(tokens, 'and', () => readOperand(tokens, depth)).flat()))
}

function readFilter(text: string): Clause {
  const tokens = (text.match(TOKEN) ?? []).reverse()
  const clause = readExpression(tokens, 1)
  if (tokens.length > 0) throw unexpected(tokens, '"and", "or" or the end')
  return clause
}

/** OData v2 and v4: `$filter=country eq 'NO' and contains(name,'osl')`, and `$search`. */
export function odata(sent: Sent): Clause | undefined {
  const texts = textsOf(sent)
  if (sent.key === '$filter') return texts.flatMap(readFilter)
  if (sent.key === '$search') return texts.flatMap(readSearch)
  if (sent.key === '$apply') throw unsupported('option', sent.key)
  // Items come whole and as JSON, so these are satisfied already.
  const satisfied = { $select: /^[\w,*/ ]+$/, $format: /^(?:application\/)?json\b/i }
  const rule = sent.key === '$select' || sent.key === '$format' ? satisfied[sent.key] : undefined
  return rule && texts.every((text) => rule.test(text)) ? [] : undefined
}
