import type { Sort } from '../../../contract/page.ts'
import { invalidCursor } from '../../cursor.ts'
import { NULL, type Value } from '../../keyset/value.ts'
import type { Binding } from '../engines/engine.ts'
import { type Compare, type Query, type Statement, withRows } from './fragments.ts'
import { marks } from './marks.ts'

/** Half of what D1 and Durable Objects allow in a statement's text. */
const MAX_LENGTH = 50_000

/** One for each of a cursor's values that is not NULL. */
export type Values = readonly (Compare | undefined)[]

/** Gives all that follows the user's query in a WITH. */
type Write = (values: Values) => string

type Bindings = readonly (Binding | undefined)[]

/** `sqlOf` gives the expression that stands for each value. */
const comparing = ({ engine }: Query, bindings: Bindings, sqlOf: (index: number) => string): Values =>
  bindings.map(
    (binding, index) =>
      binding &&
      ((column, operator) =>
        binding.compare?.(column, operator, sqlOf(index)) ??
        `${engine.operand(column)} ${operator} ${sqlOf(index)}`),
  )

/** Each use of a value has a parameter of its own. */
function bindEachUse(query: Query, bindings: Bindings, write: Write): Statement {
  const { mark, fill } = marks<Binding>()
  const params = [...query.params]
  const marked = write(comparing(query, bindings, (index) => mark(bindings[index] as Binding)))
  const sql = fill(marked, (binding) => {
    params.push(...binding.params)
    return binding.sql
  })
  return { sql: withRows(query) + sql, params }
}

/** Each value is bound once, in a table of its own. That takes fewer parameters, but is slower to prepare. */
function bindInTables(query: Query, bindings: Bindings, write: Write): string {
  const { table } = query.engine.spelling
  const tables = bindings.map((binding, index) =>
    binding ? `, ${table(`_page_at${index}`, `SELECT ${binding.sql} AS value`)}` : '',
  )
  const values = comparing(query, bindings, (index) => `(SELECT value FROM _page_at${index})`)
  return withRows(query) + tables.join('') + write(values)
}

/** A statement on the user's query that uses a cursor's values for these terms, each any number of times. */
export function withValues(
  query: Query,
  terms: readonly Sort[],
  values: readonly Value[],
  write: Write,
): Statement {
  const { engine } = query
  const params = [...query.params]
  const bindings = values.map((value, at) => {
    if (value.tag === NULL.tag) return undefined
    const binding = engine.bind(value, params.length + 1, engine.spelling.column((terms[at] as Sort).field))
    if (!binding) throw invalidCursor()
    params.push(...binding.params)
    return binding
  })
  if (engine.reusesParams) {
    const compares = comparing(query, bindings, (index) => (bindings[index] as Binding).sql)
    return { sql: withRows(query) + write(compares), params }
  }
  const direct = bindEachUse(query, bindings, write)
  // One condition has few enough uses.
  const fits =
    engine.seeksByOr || (direct.params.length <= engine.maxParams && direct.sql.length <= MAX_LENGTH)
  return fits ? direct : { sql: bindInTables(query, bindings, write), params }
}
