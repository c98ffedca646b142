import { column, quote } from '../../sql/engines/standard.ts'
import { and, BRANCH, encode, FILLED, keyOf, LEAF } from '../boundaries.ts'
import type { Counter, Declaration } from '../declaration.ts'
import { columnsOf } from '../declaration.ts'
import type { Sizes } from '../triggers/counts-table.ts'
import { MARGIN, most } from '../triggers/counts-table.ts'

const over = (partition: readonly string[], by: readonly string[]): string =>
  `OVER (${partition.length > 0 ? `PARTITION BY ${partition} ` : ''}ORDER BY ${by})`

/** Selects the first row of each leaf, with its `position` in its group, the leaf's `n`, and the leaf's `number`. */
function firstRows({ table, key }: Declaration, counter: Counter, { leaf }: Sizes): string {
  const { group, order } = counter
  const groups = group.map((_, at) => `v${at}`)
  const numbered =
    `SELECT ${columnsOf(counter).map((name, at) => `${column(name)} AS v${at}`)}, ` +
    // Rows whose key is NULL can be tied, so no leaf starts at one.
    `${and(...key.map((name) => `${column(name)} IS NOT NULL`))} AS keyed, ` +
    `row_number() ${over(group.map(column), order.map(column))} - 1 AS position FROM ${quote(table)} AS paged`
  const inGroup = and(...group.map((name, at) => `${column(name)} IS +starts.v${at}`))
  const end = `coalesce(lead(position) ${over(groups, ['position'])}, (SELECT count(*) FROM ${quote(table)} AS paged WHERE ${inGroup}))`
  return (
    `SELECT *, ${end} - position AS n, row_number() ${over(groups, ['position'])} - 1 AS number ` +
    `FROM (${numbered}) AS starts WHERE position = 0 OR (position % ${leaf} = 0 AND keyed)`
  )
}

/**
 * Empties a counts table, and counts the rows that are there. The triggers leave an empty one alone, and the
 * count is one statement, so no write is missed. It adds nothing if another installation has come first.
 */
export function fillCounts(declaration: Declaration, counter: Counter, sizes: Sizes): string[] {
  const { group } = counter
  const counts = quote(counter.name)
  const values = columnsOf(counter).map((_, at) => `v${at}`)
  const boundary = encode(
    values.map((value, at) => (at < group.length ? value : `iif(position, ${value}, NULL)`)),
  )
  const start = boundary.map(() => 0)
  const branches =
    `SELECT ${values}, min(position) AS position, sum(n) AS n FROM _page_leaves ` +
    `GROUP BY ${[...values.slice(0, group.length), `number / ${sizes.branch}`]}`
  const ranges = [
    `SELECT ${LEAF}, ${boundary}, n FROM _page_leaves`,
    `SELECT ${BRANCH}, ${boundary}, n FROM (${branches})`,
    `SELECT ${FILLED}, ${start}, max(coalesce(max(n), 0), ${most(sizes.leaf) + 1}) + ${MARGIN} FROM _page_leaves`,
  ]
  // A counter without groups keeps its first leaf and branch even while the table has no rows.
  if (group.length === 0) ranges.push(`SELECT ${LEAF}, ${start}, 0`, `SELECT ${BRANCH}, ${start}, 0`)
  return [
    `DELETE FROM ${counts}`,
    `WITH _page_leaves AS MATERIALIZED (${firstRows(declaration, counter, sizes)}) INSERT INTO ${counts} (${keyOf(counter)},n) ` +
      `SELECT * FROM (${ranges.join(' UNION ALL ')}) WHERE NOT EXISTS (SELECT 1 FROM ${counts})`,
  ]
}
