// OData's `$search`: words and "phrases", with brackets. AND, OR and NOT are operators only beside other terms.

import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import { anyOf, checkDepth, not, search, unsupported } from './clause.ts'

// A quote that never closes takes the rest of the text, or each later one would be followed to the end again.
const TOKEN = /"(?:[^"\\]|\\.)*"|(").*|[()]|[^\s()"]+/gs

/** The tokens that are still to be read, with the next one last. */
type Tokens = string[]

const phrase = (text: string): Clause => search(text).map((term) => ({ ...term, isPhrase: true }))

const startsTerm = (token: string | undefined): boolean => token !== undefined && token !== ')'

function acceptOperator(tokens: Tokens, operator: string): boolean {
  return tokens.at(-1) === operator && startsTerm(tokens.at(-2)) && !!tokens.pop()
}

const unbalanced = (): Error =>
  invalidFilter('$search has a bracket or a quote that is empty or has no partner.')

function readTerm(tokens: Tokens, depth: number): Clause {
  checkDepth(depth)
  if (acceptOperator(tokens, 'NOT')) return not(readTerm(tokens, depth + 1), true)
  const token = tokens.pop() ?? ')'
  if (token === ')' || /^"\s*"?$/.test(token)) throw unbalanced()
  if (token !== '(')
    return phrase(token.startsWith('"') ? token.slice(1, -1).replace(/\\(.)/gs, '$1') : token)
  const clause = readTerms(tokens, depth + 1)
  if (tokens.pop() !== ')') throw unbalanced()
  return clause
}

function readTerms(tokens: Tokens, depth: number): Clause {
  const choices = [[readTerm(tokens, depth)]]
  while (startsTerm(tokens.at(-1))) {
    if (acceptOperator(tokens, 'OR')) choices.push([])
    else acceptOperator(tokens, 'AND')
    choices.at(-1)?.push(readTerm(tokens, depth))
  }
  return anyOf(choices.map((clauses) => clauses.flat()))
}

/** Single quotes hold what a user has typed so far, so a quote or bracket in it may have no partner yet. */
function readUnfinished(text: string): Clause {
  const [, typed] = /^'((?:[^']|'')*)'$/s.exec(text) ?? []
  if (typed === undefined) throw invalidFilter(`$search has a quote that has no partner, in ${show(text)}.`)
  return typed
    .replaceAll("''", "'")
    .split(/[\s()"]+/)
    .flatMap((word) => {
      if (word === 'OR' || word === 'NOT') throw unsupported('search operator', word)
      return word === 'AND' ? [] : search(word)
    })
}

export function readSearch(given: string): Clause {
  const text = given.trim()
  // SAP's clients put one phrase between `%` signs.
  if (/^%.*%$/s.test(text)) return phrase(text.slice(1, -1))
  if (text.startsWith("'")) return readUnfinished(text)
  const tokens = Array.from(text.matchAll(TOKEN), ([token, unclosed]) => unclosed ?? token).reverse()
  const clause = readTerms(tokens, 1)
  if (tokens.length > 0) throw unbalanced()
  return clause
}
