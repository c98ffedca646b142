import type { Engine } from './engines/engine.ts'
import type { Statement } from './statements/fragments.ts'

/** How statements reach a database. Each of `fromD1`, `fromSql` and the ORMs makes one. */
export interface Driver {
  engine: Engine
  /** Gives the rows of each statement. */
  run(statements: Statement[]): Promise<unknown[]>
  /** It is SQLite, and statements that are run together cost one wait, so a deep page can be read by its count. */
  batches: boolean
  /** The rows that its statements have read so far, if it is told. */
  rowsRead?(): number
  /** An ORM makes the rows. */
  mapsRows?: boolean
  /** Names for the query's columns, by position, for a driver whose own may repeat or be missing. */
  names?: readonly string[]
  /** Whether the items have a `Date` for a column of timestamps. By default the driver is asked for one. */
  givesDates?(column: string): boolean
}
