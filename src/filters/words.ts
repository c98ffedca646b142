import type { Clause, Term } from '../contract/clause.ts'
import type { Endpoint } from './clause.ts'
import { anyOf } from './clause.ts'

// A quote that is not closed yet, as in a search box while it is typed in, runs to the end.
// Phones type curly ones.
const WORD = /["“]([^"”]*)["”]?|[^\s"“]\S*/g

function wordsOf(text: string): string[] {
  const words = Array.from(text.matchAll(WORD), ([word, phrase]) => (phrase ?? word).trim()).filter(Boolean)
  return words.length > 0 ? [...new Set(words)] : [text]
}

function split(search: Term): Clause {
  const terms = wordsOf(search.values[0] ?? '').map((word) => ({ ...search, values: [word] }))
  return search.isNegated ? anyOf(terms.map((term) => [term])) : terms
}

/** The same clause with one search for each word of a search. Text in double quotes is one word. */
export function inWords(clause: Clause, endpoint: Endpoint): Clause {
  return clause.flatMap((part) => {
    if (part.op === 'or') return { ...part, of: part.of.map((choice) => inWords(choice, endpoint)) }
    const isTyped = part.op === 'search' ? !part.isPhrase : part.hasWords && endpoint.isText(part.field)
    return isTyped ? split(part) : part
  })
}
