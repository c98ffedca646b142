// The vocabularies that put the operator in the name: `id[gte]`, `id_gte`, `id__gte`, `id:gte` and `id.gte`.

import type { Clause, Operator } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Endpoint } from './clause.ts'
import { anyOf, hasAll, term } from './clause.ts'
import { eitherEntriesOf, entriesOf } from './entries.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

/** By spelling, in lower case and without underscores. */
const OPERATORS = new Map<string, Operator | 'all'>(
  Object.entries({
    eq: 'eq',
    ne: 'ne',
    neq: 'ne',
    lt: 'lt',
    lte: 'lte',
    gt: 'gt',
    gte: 'gte',
    in: 'in',
    all: 'all',
    nin: 'notIn',
    notin: 'notIn',
    like: 'contains',
    contains: 'contains',
    icontains: 'contains',
    startswith: 'startsWith',
    endswith: 'endsWith',
    null: 'isNull',
    isnull: 'isNull',
  } as const),
)

export interface Name {
  field: string
  /** As it was spelt. */
  operator: string | undefined
}

const operatorOf = (spelling: string): Operator | 'all' | undefined =>
  OPERATORS.get(spelling.toLowerCase().replace(/[_$]/g, ''))

/** `author[name][eq]` becomes `author.name.eq`. */
export const dotted = (name: string): string => name.replaceAll('[', '.').replaceAll(']', '')

/** The longest declared field that a name starts with, and the rest. */
export function declaredName(name: string, { fieldOf, longestField }: Endpoint): Name | undefined {
  for (let end = Math.min(name.length, longestField); end > 0; end--) {
    const field = (end === name.length || '_.:'.includes(name[end] as string)) && fieldOf(name.slice(0, end))
    if (field) return { field, operator: end < name.length ? name.slice(end + 1) : undefined }
  }
  return undefined
}

/** Whether a name ends in an operator that is seldom anything else. `opt_in` and `logged_in` are not filters. */
export const endsInOperator = (name: string): boolean =>
  /[_.:]\$?(?:eq|neq?|[lg]te?|like|contains)$|\.in$/i.test(name)

function nullTest(field: string, value: string): Clause {
  if (!/^(?:true|false|1|0)$/i.test(value))
    throw invalidFilter(`A test for null must be true or false, got ${show(value)}.`)
  return term(field, /^[t1]/i.test(value) ? 'isNull' : 'notNull')
}

/** `1,500` is a list as well as a number, and programs send such lists. But no list has `000` or `050`. */
function refuseThousands(field: string, value: string): void {
  if (/(?:^|[\s,+-])\d{1,3},0\d\d(?![^\s,.])/.test(value))
    throw invalidFilter(
      `${show(value)} could be one number or several. Leave out the comma, or send ${field}[in].`,
    )
}

/** Several values are a choice, but for `ne`. `listed`: the values are entries already, so commas are text. */
export function readNamed(
  name: string,
  values: readonly string[],
  listed: boolean,
  endpoint: Endpoint,
): Clause {
  const { field, operator = 'eq' } = declaredName(name, endpoint) ?? { field: name }
  const op = operatorOf(operator)
  if (!op) throw invalidFilter(`${show(name)} is neither a field nor a field with a known operator.`)
  const isList = op === 'in' || op === 'notIn' || op === 'all'
  const splits = !listed && (isList || (op === 'eq' && !endpoint.isText(field)))
  if (splits && !isList) for (const value of values) refuseThousands(field, value)
  // `like` is what a search box sends, and `contains` is what a program does.
  const typed = /like$/i.test(operator) ? values.map((value) => value.trim() || value) : values
  // Quotes and brackets can also belong to a text, so a choice of texts has both readings.
  const entriesIn = op !== 'all' && endpoint.isText(field) ? eitherEntriesOf : entriesOf
  const all = [...new Set(splits ? typed.flatMap(entriesIn) : typed)]
  if (all.length > 1 && /^[lg]te?$/.test(op))
    throw invalidFilter(`${show(name)} has several values, and could mean either or both. Send one.`)
  if (op === 'all') return hasAll(field, all)
  if (op === 'ne' || op === 'notIn') return [{ field, op: 'notIn', values: all }]
  if (op === 'in' || (op === 'eq' && (listed || all.length > 1))) return [{ field, op: 'in', values: all }]
  return anyOf(all.map((value) => (op === 'isNull' ? nullTest(field, value) : term(field, op, value))))
}

/** The same for a parameter. A blank value, as a form sends it, is no filter. */
export function readNamedParam(name: string, sent: Sent, endpoint: Endpoint): Clause {
  // Some clients send null as a bare name, and others send true.
  if (sent.values.includes(null))
    throw invalidFilter(`${show(sent.name)} needs a value. To find null, send [null]=true after the field.`)
  const values = textsOf(sent)
  return values.length > 0 ? readNamed(name, values, sent.listed, endpoint) : []
}
