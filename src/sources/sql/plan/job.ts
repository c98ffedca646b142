import type { Page, PageResult } from '../../../contract/page.ts'
import type { Landmark } from '../../keyset/landmark.ts'
import type { Order } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import type { Slice } from '../../keyset/slice.ts'
import type { Budget } from '../budget/budget.ts'
import type { Engine } from '../engines/engine.ts'
import type { Filter } from '../filter/where.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import type { Row } from '../statements/rows.ts'
import { checkRows, knownTotalOf } from '../statements/rows.ts'
import { countAll } from '../statements/selects.ts'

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

export interface Job {
  page: Page
  /** The user's query without the filter. */
  whole: Query
  filter: Filter
  /** The same with the filter. */
  query: Query
  order: Order
  /** The key's columns, as the user has listed them. */
  key: readonly string[]
  /** Where the page's cursor points, if we made it. */
  position: Position | undefined
  /** The same if a person wrote it. */
  landmark: Landmark | undefined
  driver: Driver
  /** The user's own total, if that is where totals come from. */
  kept: (() => Promise<number | undefined>) | undefined
  exact: boolean
  counts: boolean
  /** It counts, by fetching all of its few rows, as for a list of keys. */
  countsList: boolean
  maxCount: number | undefined
  /** With `maxRowsRead`. `query` is then only as narrow as an index with its order can make it. */
  budget: Budget | undefined
}

/** The parts of a job that depend on the indexes. */
export type Reading = Pick<Job, 'order' | 'filter' | 'query' | 'budget'>

/** Some rows, and `total` if getting them included counting. */
export interface Part {
  rows: Row[]
  total?: number | undefined
}

export type Found = Slice<Row> & Pick<PageResult, 'way' | 'maxOffset'>

export async function run(
  { driver }: Job,
  statement: Statement,
  ...more: Statement[]
): Promise<[Row[], ...Row[][]]> {
  return (await driver.run([statement, ...more])).map(checkRows) as [Row[], ...Row[][]]
}

/** Both, in one wait if the driver can. Other drivers may have one connection, which runs one statement at a time. */
export async function together<One, Other>(
  { driver }: Job,
  one: () => Promise<One> | One,
  other: () => Promise<Other> | Other,
): Promise<[One, Other]> {
  if (!driver.batches) return [await one(), await other()]
  const both = [one(), other()] as const
  // If one is refused, the other's statement must not outlive the response.
  await Promise.allSettled(both)
  return Promise.all(both)
}

export async function count(job: Job): Promise<number | undefined> {
  return job.kept ? job.kept() : knownTotalOf((await run(job, countAll(job.query, job.maxCount)))[0])
}

export type Find = (job: Job) => Promise<Found>

/** A cheaper way to find some pages of one query. Only a counted table makes one. */
export interface Shortcut {
  /** @internal `given` is the query as the options have it now. What it cannot serve, it leaves to `find`. */
  find(job: Job, given: { sql: string; params?: readonly unknown[] | undefined }, find: Find): Promise<Found>
}
