// A counter's counts table, and the triggers on it that keep its ranges near their size.
//
// A row says that `n` of the user's rows lie from its boundary up to the next one on its level. Every group
// starts with a leaf and a branch, every branch starts where a leaf does, and its `n` is the sum of its leaves.
//
// These triggers must not name the user's table. A migration that rebuilds that table would fail at its
// RENAME, which checks every trigger that is left. Nor may they meet a conflict, even among counts that a
// restore has mixed up, because that would fail the user's write.

import { quote } from '../../sql/engines/standard.ts'
import {
  and,
  BRANCH,
  boundaryOf,
  compares,
  FILLED,
  fromNearest,
  groupOf,
  inOrder,
  isNearest,
  keyOf,
  LEAF,
  orderOf,
  startsGroup,
} from '../boundaries.ts'
import type { Counter } from '../declaration.ts'
import { columnsOf } from '../declaration.ts'
import type { Table } from '../schema/inspect.ts'
import type { OwnTable, Trigger } from './trigger.ts'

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

/** A recount can read this many rows more than any leaf holds: one that was just written, and one to see the end. */
export const MARGIN = 2

/** Where a leaf would split. Like `recount`, these columns only pass values to a trigger, and stay NULL. */
export const cutOf = (counter: Counter, range = ''): string[] =>
  orderOf(counter).map((name) => `${range && `${range}.`}cut_${name}`)

export function countsTable({ collations }: Table, counter: Counter): OwnTable {
  const boundary = columnsOf(counter).map((name, at) => `has${at}, at${at} COLLATE ${collations.get(name)}`)
  const columns = ['level', ...boundary, 'n', 'recount', 'resize', ...cutOf(counter)].join(', ')
  // A backup of data alone inserts rows that are already there.
  return {
    name: counter.name,
    definition: `(${columns}, PRIMARY KEY (${keyOf(counter)}) ON CONFLICT IGNORE) WITHOUT ROWID`,
  }
}

/** `rows` is a SELECT of a level, a boundary and a count. It must have a WHERE. */
export const insertRanges = (counter: Counter, rows: string): string =>
  `INSERT INTO ${quote(counter.name)} (${keyOf(counter)},n) ${rows} ON CONFLICT DO NOTHING`

/** Removes a group that has no rows left. */
function removeGroup(counter: Counter): string[] {
  if (counter.group.length === 0) return []
  const counts = quote(counter.name)
  const inGroup = `(${groupOf(counter)}) = (${groupOf(counter, 'OLD')})`
  const isInUse = `SELECT 1 FROM ${counts} AS leaf WHERE level = ${LEAF} AND ${inGroup} AND (n OR NOT (${startsGroup(counter, 'leaf')}))`
  return [
    `DELETE FROM ${counts} WHERE NOT NEW.recount AND NOT EXISTS (${isInUse}) AND level IN (${LEAF}, ${BRANCH}) AND ${inGroup}`,
  ]
}

/**
 * Takes a leaf's new count from an update of `recount`, and then cancels that update. It sets `resize` to fire the
 * joins and splits. If they fired on `n` they would fire each other, and use up the levels that D1 allows triggers.
 */
function onRecount({ key }: Table, counter: Counter, { leaf }: Sizes): Trigger {
  const counts = quote(counter.name)
  const hasKey = columnsOf(counter).flatMap((name, at) =>
    key.includes(name) && at >= counter.group.length ? `NEW.cut_has${at}` : [],
  )
  // A count that used up the margin may be short. Rows whose key is NULL can be tied, so no leaf starts at one.
  const splits = and(`NEW.recount BETWEEN ${most(leaf) + 1} AND OLD.n + ${MARGIN - 1}`, ...hasKey)
  const changed = 'NEW.recount <> OLD.n'
  const cut = [...groupOf(counter, 'OLD'), ...cutOf(counter, 'NEW')]
  return {
    name: `${counter.name}_recount`,
    event: `BEFORE UPDATE OF recount ON ${counts}`,
    body: [
      `UPDATE ${counts} SET n = NEW.recount + ${MARGIN} WHERE level = ${FILLED} AND n < NEW.recount + ${MARGIN}`,
      insertRanges(counter, `SELECT ${LEAF}, ${cut}, NEW.recount - ${leaf} WHERE ${splits}`),
      `UPDATE ${counts} SET resize = NULL, n = iif(${splits}, ${leaf}, NEW.recount) WHERE (${changed} OR ${splits}) AND ${compares(counter, '', LEAF, '=', 'OLD')}`,
      `UPDATE ${counts} SET resize = NULL, n = n + NEW.recount - OLD.n WHERE ${changed} AND ${isNearest(counter, '', BRANCH, '<=', 'OLD')}`,
      ...removeGroup(counter),
      'SELECT RAISE(IGNORE)',
    ],
  }
}

/** Joins a leaf or a branch that has shrunk to the one before it, if it is empty or the two fit in one. */
function onShrink(counter: Counter, { leaf, branch }: Sizes): Trigger {
  const counts = quote(counter.name)
  const scaled = (rows: number): string => `iif(NEW.level, ${rows * branch}, ${rows})`
  const before = `(SELECT n ${fromNearest(counter, 'NEW.level', '<', 'NEW')})`
  const joins = and(
    `NEW.n < min(OLD.n, ${scaled(least(leaf))})`,
    `NOT EXISTS (SELECT 1 FROM ${counts} WHERE ${compares(counter, '', 'NEW.level + 1', '=', 'NEW')})`,
    `(NEW.n > 0) * (NEW.n + ${before}) <= ${scaled(most(leaf))}`,
  )
  return {
    name: `${counter.name}_join`,
    event: `AFTER UPDATE OF resize ON ${counts} WHEN ${joins}`,
    body: [
      // A branch takes its first leaf along, if that is empty.
      `DELETE FROM ${counts} WHERE level IN (${LEAF}, NEW.level) AND (${boundaryOf(counter)}) = (${boundaryOf(counter, 'NEW')}) AND (level = NEW.level OR n = 0)`,
      `UPDATE ${counts} SET n = n + NEW.n WHERE NEW.n AND ${isNearest(counter, '', 'NEW.level', '<', 'NEW')}`,
    ],
  }
}

/** Splits a branch that has too many leaves. Counting them is costly, so it looks only at round numbers of rows. */
function onGrowth(counter: Counter, { leaf, branch }: Sizes): Trigger {
  const counts = quote(counter.name)
  const leaves = `FROM ${counts} WHERE ${compares(counter, '', LEAF, '>=', 'NEW')} ${inOrder(counter, '')}`
  const rowsIn = (first: number): string => `(SELECT sum(n) FROM (SELECT n ${leaves} LIMIT ${first}))`
  const splits = `NEW.level = ${BRANCH} AND NEW.n > OLD.n AND NEW.n % ${leaf} = 0 AND NEW.n > ${rowsIn(most(branch))}`
  const rest = `SELECT ${BRANCH}, ${boundaryOf(counter)}, NEW.n - ${rowsIn(branch)} ${leaves} LIMIT 1 OFFSET ${branch}`
  return {
    name: `${counter.name}_split`,
    event: `AFTER UPDATE OF resize ON ${counts} WHEN ${splits}`,
    body: [
      insertRanges(counter, rest),
      `UPDATE ${counts} SET n = ${rowsIn(branch)} WHERE ${compares(counter, '', BRANCH, '=', 'NEW')}`,
    ],
  }
}

export const countsTriggers = (table: Table, counter: Counter, sizes: Sizes): Trigger[] => [
  onRecount(table, counter, sizes),
  onShrink(counter, sizes),
  onGrowth(counter, sizes),
]
