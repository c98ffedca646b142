import { invalidCursor } from '../../cursor.ts'
import { NULL, type Value } from '../../keyset/value.ts'
import type { Binding } from '../engines/engine.ts'
import { type Query, type Statement, withRows } from './fragments.ts'

/** D1 and Durable Objects allow no more in one statement. */
export const MAX_PARAMS = 100

/** Half of what they allow in a statement's text. */
const MAX_LENGTH = 50_000

/** Gives all that follows the user's query in a WITH. `values` has an expression for each value, or none for NULL. */
type Write = (values: readonly (string | undefined)[]) => string

type Bindings = readonly (Binding | undefined)[]

/** Each use of a value has a parameter of its own. A NUL marks the uses, since no name can hold one. */
function bindEachUse(query: Query, bindings: Bindings, write: Write): Statement {
  const params = [...query.params]
  const parts = write(bindings.map((binding, index) => binding && `\0${index}\0`)).split('\0')
  for (let at = 1; at < parts.length; at += 2) {
    const binding = bindings[Number(parts[at])] as Binding
    params.push(...binding.params)
    parts[at] = binding.sql
  }
  return { sql: withRows(query) + parts.join(''), params }
}

/** Each value is bound once, in a table of its own. That takes fewer parameters, but is slower to prepare. */
function bindInTables(query: Query, bindings: Bindings, write: Write): string {
  const tables = bindings.map((binding, index) =>
    binding ? `, _page_at${index} AS NOT MATERIALIZED (SELECT ${binding.sql} AS value)` : '',
  )
  const values = bindings.map((binding, index) => binding && `(SELECT value FROM _page_at${index})`)
  return withRows(query) + tables.join('') + write(values)
}

/** A statement on the user's query that uses a cursor's values, each any number of times. */
export function withValues(query: Query, values: readonly Value[], write: Write): Statement {
  const params = [...query.params]
  const bindings = values.map((value) => {
    if (value.tag === NULL.tag) return undefined
    const binding = query.engine.bind(value, params.length + 1)
    if (!binding) throw invalidCursor()
    params.push(...binding.params)
    return binding
  })
  if (query.engine.reusesParams)
    return { sql: withRows(query) + write(bindings.map((one) => one?.sql)), params }
  const direct = bindEachUse(query, bindings, write)
  const fits = direct.params.length <= MAX_PARAMS && direct.sql.length <= MAX_LENGTH
  return fits ? direct : { sql: bindInTables(query, bindings, write), params }
}
