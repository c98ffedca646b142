import { column, quote } from '../sql/fragments.ts'
import type { Counter } from './declaration.ts'
import type { Table } from './inspect.ts'
import { and, BRANCH, encode, LEAF } from './places.ts'
import type { Sizes } from './ranges.ts'
import { FILLED } from './ranges.ts'
/** Counts the rows that are there. It is one statement, so no write falls between it and the triggers. */
export function fillRanges(table: Table, counter: Counter, { leaf, branch }: Sizes): string {
  const { group, order } = counter
  const names = [...group, ...order]
  const values = names.map((_, at) => `v${at}`)
  const groups = values.slice(0, group.length)
  const over = (partition: readonly string[], by: readonly string[]): string =>
    `OVER (${partition.length > 0 ? `PARTITION BY ${partition} ` : ''}ORDER BY ${by})`
  const numbered =
    `SELECT ${names.map((name, at) => `${column(name)} AS v${at}`)}, ` +
    // Keys that are NULL can repeat, so no range starts at one.
    `${and(...table.key.map((name) => `${column(name)} IS NOT NULL`))} AS keyed, ` +
    `row_number() ${over(group.map(column), order.map(column))} - 1 AS place FROM ${quote(table.table)} AS paged`
  const size = `SELECT count(*) FROM ${quote(table.table)} AS paged WHERE ${and(...group.map((name, at) => `${column(name)} IS +starts.v${at}`))}`
  const leaves =
    `SELECT *, coalesce(lead(place) ${over(groups, ['place'])}, (${size})) - place AS n, row_number() ${over(groups, ['place'])} - 1 AS number ` +
    `FROM (${numbered}) AS starts WHERE place = 0 OR (place % ${leaf} = 0 AND keyed)`
  const place = encode(values.map((value, at) => (at < group.length ? value : `iif(place, ${value}, NULL)`)))
  const branches = `SELECT ${values}, min(place) AS place, sum(n) AS n, count(*) AS parts FROM _page_leaves GROUP BY ${[...groups, `number / ${branch}`]}`
  return (
    `WITH _page_leaves AS MATERIALIZED (${leaves}) INSERT INTO ${quote(counter.name)} ` +
    `SELECT ${LEAF}, ${place}, n, 1 FROM _page_leaves UNION ALL SELECT ${BRANCH}, ${place}, n, parts FROM (${branches}) ` +
    `UNION ALL SELECT ${FILLED}, ${place.map(() => 0)}, 0, 0`
  )
}
