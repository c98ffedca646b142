// Layout 1, which users store and every later release must read.
//
// Each counter has a table of ranges. A row of it says that `n` of the user's rows lie from its place up to
// the next row's. Level 0, the leaves, has a row for about every 100 of the user's. Level 1, the branches,
// has one for about every 300 leaves, and `parts` says how many. A branch starts where a leaf does. One row
// on level 2 says that the table has been filled.
//
// The triggers here keep the ranges near those sizes. They must not name the user's table: a migration that
// rebuilds it would fail at its RENAME, which checks every trigger that is left.

import { quote } from '../sql/fragments.ts'
import type { Counter } from './declaration.ts'
import type { Table } from './inspect.ts'
import { BRANCH, columnsAt, groupOf, inOrder, isNearest, isStart, LEAF, orderOf, startsAt } from './places.ts'

export const VERSION = 1
export const FILLED = 2

export interface Sizes {
  /** The rows in a new leaf. */
  leaf: number
  /** The leaves in a new branch. */
  branch: number
}

export const SIZES: Sizes = { leaf: 100, branch: 300 }

/** A range splits above this size, and joins the one before it below `least`. */
export const most = (size: number): number => Math.ceil(size * 1.6)
const least = (size: number): number => Math.ceil(size * 0.4)

/** On one line and in capitals, or wrangler splits it. */
export const trigger = (name: string, event: string, body: readonly string[]): string =>
  `CREATE TRIGGER ${quote(name)} ${event} BEGIN ${body.join('; ')}; END`

/** The view that takes a leaf's new count: its place, its old and new counts, and where it splits. */
export const inboxOf = ({ name }: Counter): string => quote(`${name}_inbox`)

export function createRanges({ collations }: Table, counter: Counter, { leaf, branch }: Sizes): string[] {
  const ranges = quote(counter.name)
  const place = columnsAt(counter)
  const cut = orderOf(counter).map((name) => `cut_${name}`)
  const columns = [...counter.group, ...counter.order].map(
    (name, at) => `has${at}, at${at} COLLATE ${collations.get(name)}`,
  )
  const update = (set: string, level: number, comparison: '<' | '<=', when = '1'): string =>
    `UPDATE ${ranges} SET ${set} WHERE ${when} AND ${isNearest(counter, ranges, level, comparison, 'NEW')}`
  const own = (level: number): string => `${ranges} WHERE ${startsAt(counter, ranges, level, '=', 'NEW')}`
  const leaves = `FROM ${ranges} AS leaf WHERE ${startsAt(counter, 'leaf', LEAF, '>=', 'NEW')} ${inOrder(counter, 'leaf')}`
  const firstLeaves = `(SELECT sum(n) FROM (SELECT leaf.n ${leaves} LIMIT ${branch}))`
  const before = `(SELECT other.n FROM ${ranges} AS other WHERE ${isNearest(counter, 'other', LEAF, '<', 'NEW')})`
  return [
    `CREATE TABLE ${ranges} (level, ${columns.join(', ')}, n, parts, PRIMARY KEY (level, ${place})) WITHOUT ROWID`,
    `CREATE VIEW ${inboxOf(counter)} AS SELECT ${[...place, 'was', 'n', 'alone', 'splits', ...cut].map((name) => `0 AS ${name}`)}`,
    // No statement here can meet a conflict, so it does not matter that the user's OR IGNORE applies to them.
    trigger(`${counter.name}_apply`, `INSTEAD OF INSERT ON ${inboxOf(counter)}`, [
      ...[LEAF, BRANCH].flatMap((level) => [
        `DELETE FROM ${own(level)} AND NEW.alone AND NEW.n = 0`,
        `INSERT INTO ${ranges} SELECT ${level}, ${columnsAt(counter, 'NEW')}, NEW.n, 1 WHERE NEW.was IS NULL`,
      ]),
      `INSERT INTO ${ranges} SELECT ${LEAF}, ${[...groupOf(counter, 'NEW'), ...cut.map((name) => `NEW.${name}`)]}, ` +
        `n + NEW.n - NEW.was - ${leaf}, 1 FROM ${own(LEAF)} AND NEW.splits`,
      update('n = n + NEW.n - NEW.was', BRANCH, '<=', 'NEW.was IS NOT NULL'),
      update(`n = iif(NEW.splits, ${leaf}, n + NEW.n - NEW.was)`, LEAF, '<=', 'NEW.was IS NOT NULL'),
      update('parts = parts + 1', BRANCH, '<=', 'NEW.splits'),
    ]),
    trigger(
      `${counter.name}_joinleaf`,
      `AFTER UPDATE OF n ON ${ranges} WHEN NEW.level = ${LEAF} AND NEW.n < min(OLD.n, ${least(leaf)}) ` +
        `AND NOT EXISTS (SELECT 1 FROM ${own(BRANCH)}) AND (NEW.n = 0 OR NEW.n + ${before} <= ${most(leaf)})`,
      [
        `DELETE FROM ${own(LEAF)}`,
        update('n = n + NEW.n', LEAF, '<'),
        update('parts = parts - 1', BRANCH, '<='),
      ],
    ),
    trigger(
      `${counter.name}_joinbranch`,
      `AFTER UPDATE OF parts ON ${ranges} WHEN NEW.parts < min(OLD.parts, ${least(branch)}) AND NOT (${isStart(counter, 'NEW')})`,
      [`DELETE FROM ${own(BRANCH)}`, update('n = n + NEW.n, parts = parts + NEW.parts', BRANCH, '<')],
    ),
    trigger(
      `${counter.name}_splitbranch`,
      `AFTER UPDATE OF parts ON ${ranges} WHEN NEW.parts > ${most(branch)}`,
      [
        `INSERT INTO ${ranges} SELECT ${BRANCH}, ${columnsAt(counter, 'leaf')}, NEW.n - ${firstLeaves}, NEW.parts - ${branch} ${leaves} LIMIT 1 OFFSET ${branch}`,
        update(`n = ${firstLeaves}, parts = ${branch}`, BRANCH, '<='),
      ],
    ),
  ]
}
