// The query that the planner pages: just the fields that a request names, with a LEFT JOIN for each relation that
// they go through. Drizzle writes the SELECT of each table, so its conditions mean what they do in `findMany`.

import { demand } from '../../../../contract/demand.ts'
import type { Engine } from '../../../sql/engines/engine.ts'
import type { Bind } from '../../../sql/engines/spelling.ts'
import { compose } from '../../../sql/statements/compose.ts'
import { embed } from '../../../sql/statements/embed.ts'
import type { Statement } from '../../../sql/statements/fragments.ts'
import type { Field } from '../fields.ts'
import type { Builders, Config, Expression, Table } from './table.ts'
import { tableIn } from './table.ts'

/** One table of the query. It grows by the values that are asked of it. */
interface Joined {
  alias: string
  table: Table
  config: Config
  /** The relation's own condition. */
  where: unknown
  on: string[]
  values: Record<string, Expression>
}

export const columnNamed =
  (name: string): Expression =>
  (columns, sql) =>
    sql`${columns[name]}`

/** Has the table select a value, and gives its name in the query. */
function selected({ alias, values }: Joined, value: Expression): string {
  const name = `_page_field${Object.keys(values).length}`
  values[name] = value
  return `${alias}.${name}`
}

function toSql({ alias, table, config, where, on, values }: Joined, engine: Engine, bind: Bind): string {
  const own = table
    .find({ columns: {}, ...('where' in config && { where: config.where }) }, values, [], where)
    .toSQL()
  const rows = `(${embed('the query', own, engine, bind)}) AS ${alias}`
  return on.length > 0 ? `LEFT JOIN ${rows} ON ${on.join(' AND ')}` : `FROM ${rows}`
}

/** Its columns are the fields that are named, in their order. */
export function flatQuery(
  builders: Builders,
  root: Table,
  config: Config,
  names: readonly string[],
  engine: Engine,
): Statement & { fields: Map<string, Field> } {
  const first = { alias: '_page_table0', table: root, config, where: undefined, on: [], values: {} }
  const tables = new Map<string, Joined>([['', first]])

  function tableAt(path: readonly string[]): Joined {
    const known = tables.get(path.join('.'))
    if (known) return known
    const [parent, name] = [tableAt(path.slice(0, -1)), path.at(-1) as string]
    const link = parent.table.link(name)
    demand(
      link,
      'a relation in a sort or filter',
      'one that leads straight to one row, or a list in related',
      path.join('.'),
    )
    const given = parent.config.with?.[name]
    const joined: Joined = {
      alias: `_page_table${tables.size}`,
      table: tableIn(builders, link.table),
      config: typeof given === 'object' ? given : {},
      where: link.where,
      on: [],
      values: {},
    }
    joined.on = link.to.map(
      (to, at) =>
        `${selected(joined, columnNamed(to))} = ${selected(parent, columnNamed(link.from[at] as string))}`,
    )
    tables.set(path.join('.'), joined)
    return joined
  }

  const fields = new Map<string, Field>()
  const columns = names.map((path) => {
    const parts = path.split('.')
    const [joined, name] = [tableAt(parts.slice(0, -1)), parts.at(-1) as string]
    const column = Object.hasOwn(joined.table.columns, name) ? joined.table.columns[name] : undefined
    const extra = joined.table.extra(joined.config, name, joined !== first)
    const rule = 'a column of the table, one of the extras, or a column of a relation to one row'
    demand(extra ?? column, 'a field in the key, sort or filter', rule, name)
    fields.set(path, (!extra && column) || {})
    return selected(joined, extra ?? columnNamed(name))
  })
  const from = (bind: Bind): string =>
    Array.from(tables.values(), (one) => toSql(one, engine, bind)).join(' ')
  return { ...compose(engine, (bind) => `SELECT ${columns.join(', ')} ${from(bind)}`), fields }
}
