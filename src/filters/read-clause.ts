import type { Clause } from '../contract/clause.ts'
import type { Input } from '../contract/dialect.ts'
import type { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Endpoint, Vocabulary } from './clause.ts'
import { anyOf, checkCount, termsOf } from './clause.ts'
import { refusePatterns } from './foreign.ts'
import type { Sent } from './sent.ts'
import { sentParams } from './sent.ts'
import { examplesFor } from './vocabularies.ts'
import { inWords } from './words.ts'

const MAX_LIST = 1000
/** Every vocabulary looks at each of them. */
const MAX_NAMES = 1000

/** What an endpoint has declared. */
export interface Declared extends Endpoint {
  fields: readonly string[]
  vocabularies: readonly string[]
  searchesWords: boolean
  /** No two fields differ only in their letter case. */
  ignoresCase: boolean
  /** The vocabularies that it reads, in the order in which they are asked, and the others. */
  on: readonly Vocabulary[]
  off: readonly Vocabulary[]
  /** The field that a parameter seems to filter by, in another server's way. */
  filteredField(sent: Sent): string | undefined
}

function notSpoken(
  { name }: Sent,
  field: string | undefined,
  { fields, vocabularies }: Declared,
): PaginationError {
  const examples = Object.entries(examplesFor(field ?? fields[0] ?? 'field'))
  const example = examples.find(([vocabulary]) => vocabularies.includes(vocabulary))?.[1]
  return invalidFilter(
    `${show(name)} is a filter that this endpoint does not read. Send one like ${example}.`,
  )
}

/** Whether a vocabulary that is turned off would have made a filter of this. */
function wouldFilter(vocabulary: Vocabulary, sent: Sent, endpoint: Endpoint): boolean {
  try {
    return termsOf(vocabulary(sent, endpoint) ?? []).some(
      ({ field, op }) => op === 'search' || endpoint.fieldOf(field),
    )
  } catch {
    return true
  }
}

/** Undefined if the parameter is no filter. A blank one, as a form sends it, is none. */
function readParam(sent: Sent, declared: Declared): Clause | undefined {
  if (!sent.parts && sent.values.every((value) => value?.trim() === '')) return undefined
  refusePatterns(sent)
  for (const vocabulary of declared.on) {
    const clause = vocabulary(sent, declared)
    if (clause) return clause
  }
  const field = declared.fieldOf(sent.name) ?? declared.filteredField(sent)
  const isOff = declared.off.some((vocabulary) => wouldFilter(vocabulary, sent, declared))
  if (isOff || field) throw notSpoken(sent, field, declared)
  return undefined
}

function checkSize(clause: Clause, maxLimit: number): void {
  const terms = termsOf(clause)
  checkCount(terms)
  const most = Math.max(MAX_LIST, maxLimit)
  if (terms.some(({ values }) => values.length > most))
    throw invalidFilter(`A list in a filter must have at most ${most} values.`)
}

/** The filter of every parameter, after `asked`, which a dialect has read. `params` are those that held any of it. */
export function readClause(
  input: Input,
  declared: Declared,
  asked: Clause,
): { clause: Clause; params: Set<string> } {
  const { allowParams, maxLimit } = input.settings
  const searched = (part: Clause): Clause => (declared.searchesWords ? inWords(part, declared) : part)
  const clause = searched(asked).flatMap((part) => (part.op === 'or' ? anyOf(part.of) : part))
  const params = new Set<string>()
  checkSize(clause, maxLimit)
  function groupOf(name: string): string | undefined {
    if (allowParams?.includes(name) && !declared.fieldOf(name)) return undefined
    return declared.ignoresCase ? name.toLowerCase() : name
  }
  const all = sentParams(input, groupOf)
  if (all.length > MAX_NAMES)
    throw invalidFilter(`A query must have at most ${MAX_NAMES} different parameters.`)
  for (const sent of all) {
    const part = readParam(sent, declared)
    if (!part) continue
    clause.push(...searched(part))
    checkSize(clause, maxLimit)
    for (const name of sent.spellings) params.add(name)
  }
  return { clause, params }
}
