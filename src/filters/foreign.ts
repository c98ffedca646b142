// Other servers have more ways to spell a filter than we could read. A client that sent one and got every row
// would take those for its answer, so a parameter that has a declared field in the shape of a filter is refused.

import type { Sent } from './clause.ts'
import { textsOf } from './clause.ts'

const FILTER =
  'filters?|filterby|where|query|q|fq|s|f|search|criteria|conditions?|having|find|match|refine|exclude|rsql'
const OPERATOR =
  'is|not|n?eq|ne|equals?|[lg]te?|[lg]e|n?in|i?like|i?contains|cont|starts|ends|with|between|null|greater|less|than|or|regexp?'
const FILTER_WORD = new RegExp(`^(?:${FILTER})$`)
const NAME_WORD = new RegExp(`^(?:${FILTER}|${OPERATOR}|by|fields?|\\d+)$`)
// `fields[name]` and `sort[name]` hold a field too, but choose no rows.
const OTHER_OPTION = /^(?:fields?\[|sort|order|select|include|populate|expand)/i
const HAS_OPERATOR = /[=<>!~:|(,]|\s(?:eq|ne|[lg][te]|in|is|like)\s/i

/** `filterBy[createdAt]` has the words filter, by, created and at. */
const wordsOf = (text: string): string[] =>
  text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? []

/** The words that are left without the field's, if those are among them. */
function beside(field: string, text: string): string[] | undefined {
  const [all, own] = [text, field].map((words) => ` ${wordsOf(words).join(' ')} `) as [string, string]
  return all.includes(own) ? wordsOf(all.replace(own, ' ')) : undefined
}

/** As in `city!=Rome`, `id>5`, `cityContains=R`, `filter_city=Rome` and `q[city_eq]=Rome`. */
function isInName(field: string, { name }: Sent): boolean {
  const others = beside(field, name)
  if (!others || OTHER_OPTION.test(name)) return false
  if (/[<>!~]/.test(name) || (name.includes('[') && others.some((word) => FILTER_WORD.test(word))))
    return true
  // `is_city`, `with_city` and `by_city` are likely the handler's own, and so is `city` in another spelling.
  const isTelling = (word: string): boolean => !/^(?:is|with|by|or|\d+)$/.test(word)
  return others.every((word) => NAME_WORD.test(word)) && others.some(isTelling)
}

/** As in `s={"city":"Rome"}`, `fq=city:Rome` and `filterByFormula={city}='Rome'`. */
function isInValue(field: string, sent: Sent): boolean {
  const holdsFilter = wordsOf(sent.name).some((word) => FILTER_WORD.test(word))
  const names = (text: string): boolean => HAS_OPERATOR.test(text) || sent.name.includes('[')
  return holdsFilter && textsOf(sent).some((text) => names(text) && beside(field, text))
}

/** The declared field that a parameter seems to filter by, if there is one. */
export const filteredField = (sent: Sent, fields: readonly string[]): string | undefined =>
  fields.find((field) => isInName(field, sent) || isInValue(field, sent))
