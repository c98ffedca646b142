// A trigger before it is written out, and the pieces that triggers share.

import { literal, quote } from '../../sql/engines/standard.ts'

export interface Trigger {
  name: string
  /** When it fires, from BEFORE or AFTER to the end of its WHEN. */
  event: string
  body: string[]
  /** Columns for its last statement to mention, so that a page can see when one has been renamed. */
  mentions?: string[]
}

export interface OwnTable {
  name: string
  /** What follows the name in CREATE TABLE. */
  definition: string
}

/** Ends it with the mark of one installation. It is on one line and in capitals, or wrangler would split it. */
export function createTrigger({ name, event, body, mentions = [] }: Trigger, mark: string): string {
  const statements = [...body, `SELECT ${[literal(mark), ...mentions]}`]
  return `CREATE TRIGGER IF NOT EXISTS ${quote(name)} ${event} BEGIN ${statements.join('; ')}; END`
}

export const fieldsOf = (row: string, names: readonly string[]): string[] =>
  names.map((name) => `${row}.${quote(name)}`)

/** The two lists of values are not exactly the same. */
export const differ = (one: readonly string[], other: readonly string[]): string =>
  `(${one.map((value, at) => `${value} IS NOT ${other[at]} COLLATE BINARY`).join(' OR ')})`
