import type { Clause } from '../contract/clause.ts'
import type { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { RequestInput } from '../core/request/input.ts'
import type { Endpoint, Sent, Vocabulary } from './clause.ts'
import { anyOf, termsOf } from './clause.ts'
import { filteredField } from './foreign.ts'
import { markRead, sentParams } from './sent.ts'
import type { VocabularyName } from './vocabularies.ts'
import { examplesFor, VOCABULARIES } from './vocabularies.ts'

const MAX_CONDITIONS = 20
const MAX_LIST = 1000

/** What an endpoint has declared. */
export interface Declared extends Endpoint {
  fields: readonly string[]
  vocabularies: readonly string[]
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

/** Undefined if the parameter is no filter. */
function readParam(sent: Sent, declared: Declared): Clause | undefined {
  const all = Object.entries(VOCABULARIES) as [VocabularyName, Vocabulary][]
  for (const [name, vocabulary] of all) {
    const clause = declared.vocabularies.includes(name) && vocabulary(sent, declared)
    if (clause) return clause
  }
  const field = declared.fieldOf(sent.name) ?? filteredField(sent, declared.fields)
  const isOff = all.some(([, vocabulary]) => wouldFilter(vocabulary, sent, declared))
  if (isOff || (field && sent.values.some((value) => value !== ''))) throw notSpoken(sent, field, declared)
  return undefined
}

function checkSize(clause: Clause, maxLimit: number): void {
  const terms = termsOf(clause)
  if (terms.length > MAX_CONDITIONS)
    throw invalidFilter(`A filter must have at most ${MAX_CONDITIONS} conditions.`)
  const most = Math.max(MAX_LIST, maxLimit)
  if (terms.some(({ values }) => values.length > most))
    throw invalidFilter(`A list in a filter must have at most ${most} values.`)
}

/** The filter of every parameter, after `asked`, which a dialect has read. */
export function readClause(input: RequestInput, declared: Declared, asked: Clause): Clause {
  const { allowParams, maxLimit } = input.settings
  const whole = asked.flatMap((part) => (part.op === 'or' ? anyOf(part.of) : part))
  const read = new Set<string>()
  checkSize(whole, maxLimit)
  for (const sent of sentParams(input)) {
    const isHandlers = allowParams?.includes(sent.name) && !declared.fieldOf(sent.name)
    const clause = isHandlers ? undefined : readParam(sent, declared)
    if (!clause) continue
    whole.push(...clause)
    checkSize(whole, maxLimit)
    for (const { name } of sent.parts ?? [sent]) read.add(name)
  }
  markRead(input, read)
  return whole
}
