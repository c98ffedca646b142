import type { Clause, Term } from '../contract/clause.ts'
import type { Place, View } from './view.ts'

const NAMES: Partial<Record<Term['op'], string>> = { isNull: '[null]=true', notNull: '[null]=false' }

function spellTerm({ field, op, values }: Term): string {
  const pair = (value: string): string =>
    `${op === 'search' ? 'q' : `${field}[${op === 'in' ? 'eq' : op}]`}=${encodeURIComponent(value)}`
  return NAMES[op] ? field + NAMES[op] : values.map(pair).join('&')
}

/** The plain vocabulary has no `or`, so that is spelt as react-admin's clients send it. */
function spellChoices(choices: readonly Clause[]): string {
  const or = (choices.flat() as Term[]).map(({ field, op, values }) => ({ [`${field}_${op}`]: values[0] }))
  return `filter=${encodeURIComponent(JSON.stringify({ or }))}`
}

/** A request as the default dialects and vocabularies read it. `start` is the user's own URL, up to its query's end. */
export function spellRequest(start: string, { sort, filter = [] }: View, place?: Place): string {
  const [path, own = ''] = start.split(/\?(.*)/s)
  const params = [
    ...own.split('&').filter((param) => !(sort && /^sort=/.test(param))),
    sort && `sort=${sort.direction === 'desc' ? '-' : ''}${sort.field}`,
    ...filter.map((part) => (part.op === 'or' ? spellChoices(part.of) : spellTerm(part))),
    place?.offset !== undefined && `offset=${place.offset}`,
    place?.cursor && `cursor=${encodeURIComponent(place.cursor)}`,
    place && `limit=${place.limit}`,
  ]
  return `${path}?${params.filter(Boolean).join('&')}`.replace(/(?<=.)\?$/, '')
}
