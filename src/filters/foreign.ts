// Other servers have more ways to spell a filter than we could read. A client that sent one and got every row
// would take those for its answer, so a parameter that has a declared field in the shape of a filter is refused.

import { invalidFilter } from '../contract/filter.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

const FILTER =
  'filters?|filterby|where|query|q|fq|s|f|search|criteria|conditions?|having|find|match|refine|exclude|rsql'
const OPERATOR =
  'is|not|n?eq|ne|equals?|[lg]te?|[lg]e|n?in|i?like|i?contains|cont|starts|ends|with|between|null|greater|less|than|or|regexp?'
const FILTER_WORD = new RegExp(`^(?:${FILTER})$`)
const NAME_WORD = new RegExp(`^(?:${FILTER}|${OPERATOR}|by|fields?|\\d+)$`)
// `fields[name]` and `sort[name]` hold a field too, but choose no rows.
const OTHER_OPTION = /^(?:fields?\[|sort|order|select|include|populate|expand)/i
const HAS_OPERATOR = /[=<>!~:|(,]|\s(?:eq|ne|[lg][te]|in|is|like)\s/i

/** `filterBy[createdAt]` becomes ` filter by created at `. */
function inWords(text: string): string {
  const words = text
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu)
  return ` ${words?.join(' ') ?? ''} `
}

const wordsOf = (spaced: string): string[] => spaced.split(' ').filter(Boolean)

/** As in `city!=Rome`, `id>5`, `cityContains=R`, `filter_city=Rome` and `q[city_eq]=Rome`. `others` stand beside the field. */
function isFilterName(name: string, others: readonly string[]): boolean {
  if (OTHER_OPTION.test(name)) return false
  if (/[<>!~=]/.test(name) || (name.includes('[') && others.some((word) => FILTER_WORD.test(word))))
    return true
  // `is_city`, `with_city` and `by_city` are likely the handler's own, and so is `city` in another spelling.
  const isTelling = (word: string): boolean => !/^(?:is|with|by|or|\d+)$/.test(word)
  return others.every((word) => NAME_WORD.test(word)) && others.some(isTelling)
}

/** The values that hold a filter, as in `s={"city":"Rome"}`, `fq=city:Rome` and `filterByFormula={city}='Rome'`. */
function filtersIn(sent: Sent, name: string): string[] {
  if (!wordsOf(name).some((word) => FILTER_WORD.test(word))) return []
  return textsOf(sent).filter((text) => HAS_OPERATOR.test(text) || sent.name.includes('['))
}

/** Gives a function that finds the declared field that a parameter seems to filter by, if there is one. */
export function foreignFilters(fields: readonly string[]): (sent: Sent) => string | undefined {
  const declared = fields.map((field) => ({ field, words: inWords(field) }))
  return (sent: Sent): string | undefined => {
    const name = inWords(sent.name)
    const values = filtersIn(sent, name).map(inWords)
    const isFiltered = ({ words }: { words: string }): boolean =>
      (name.includes(words) && isFilterName(sent.name, wordsOf(name.replace(words, ' ')))) ||
      values.some((value) => value.includes(words))
    return declared.find(isFiltered)?.field
  }
}

/** LoopBack and Sequelize send a pattern of SQL's, as in `where[name][like]=Os%`. To us that sign is only text. */
export function refusePatterns(sent: Sent): void {
  if (!/^_?where\b/.test(sent.key)) return
  const pattern = /like]$/.test(sent.key) ? /%/ : /like"\s*:\s*"[^"]*%/i
  if (textsOf(sent).some((text) => pattern.test(text)))
    throw invalidFilter(
      '"like" takes no pattern here. Use startsWith, endsWith or contains, which also finds a % sign.',
    )
}
