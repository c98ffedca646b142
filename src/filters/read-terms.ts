import type { PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { RequestInput } from '../core/request/input.ts'
import type { Clause, Endpoint, Sent, Term, Vocabulary } from './clause.ts'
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
    return !!vocabulary(sent, endpoint)?.some(({ field, op }) => op === 'search' || endpoint.fieldOf(field))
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

export function readTerms(input: RequestInput, declared: Declared): Term[] {
  const { allowParams, maxLimit } = input.settings
  const terms: Term[] = []
  const read = new Set<string>()
  for (const sent of sentParams(input)) {
    const isHandlers = allowParams?.includes(sent.name) && !declared.fieldOf(sent.name)
    const clause = isHandlers ? undefined : readParam(sent, declared)
    if (!clause) continue
    if (terms.length + clause.length > MAX_CONDITIONS)
      throw invalidFilter(`A filter must have at most ${MAX_CONDITIONS} conditions.`)
    terms.push(...clause)
    read.add(sent.name)
  }
  markRead(input, read)
  const most = Math.max(MAX_LIST, maxLimit)
  if (terms.some(({ values }) => values.length > most))
    throw invalidFilter(`A list in a filter must have at most ${most} values.`)
  return terms
}
