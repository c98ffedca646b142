import { PaginationError } from '../../contract/error.ts'
import type { Page, PageResult } from '../../contract/page.ts'
import { readTotal } from '../../contract/read-total.ts'
import { invalidCursor } from '../cursor.ts'
import type { Engine, Value } from './engine.ts'
import { checkOptions, type SqlOptions } from './options.ts'
import { type Order, resolveOrder } from './order.ts'
import { digestOf, type Position, readPosition, writePosition } from './position.ts'
import { checkRows, itemsOf, type Row, totalOf, valuesOf } from './rows.ts'
import { byKey, byNearerEnd, byOffset, countAll, type Query, type Statement, seek } from './statements.ts'

export interface Driver {
  engine: Engine
  /** Gives the rows of each statement. */
  run(statements: Statement[]): Promise<unknown[]>
  /** Statements that are run together cost one round trip, so counting beforehand beats counting on demand. */
  batches: boolean
}

/** From here on, it can pay to read an offset from the other end. */
const DEEP_OFFSET = 1000

interface Job {
  page: Page
  query: Query
  order: Order
  driver: Driver
  /** The user's own total, if that is where totals come from. */
  kept: (() => Promise<number | undefined>) | undefined
  exact: boolean
  counts: boolean
}

/** A page's rows, in order, and what lies round them. */
interface Found {
  rows: Row[]
  before: boolean
  after: boolean
  total?: number | undefined
  fromEnd?: true
}

async function run(
  { driver }: Job,
  statement: Statement,
  ...more: Statement[]
): Promise<[Row[], ...Row[][]]> {
  return (await driver.run([statement, ...more])).map(checkRows) as [Row[], ...Row[][]]
}

async function count(job: Job): Promise<number | undefined> {
  return job.kept ? job.kept() : totalOf((await run(job, countAll(job.query)))[0])
}

/** The values of a cursor that was too short to hold them are those of its row, if that is unchanged. */
async function recall(job: Job, { values, digest }: Position): Promise<Value[]> {
  if (digest === undefined) return values
  const [[row]] = await run(job, byKey(job.query, job.order.key, values))
  const current = row && valuesOf(row, job.query)
  if (current && digestOf(current) === digest) return current
  throw new PaginationError('cursor_expired', 'cursor points at a row that has changed. Start without it.', {
    status: 410,
  })
}

async function atCursor(job: Job, cursor: string): Promise<Found> {
  const { query, page } = job
  const position = readPosition(query.engine, job.order, cursor)
  const { backwards } = position
  try {
    const [found] = await run(job, seek(query, await recall(job, position), page.limit + 1, backwards))
    const rows = found.slice(0, page.limit)
    const more = found.length > page.limit
    return backwards
      ? { rows: rows.reverse(), before: more, after: true }
      : { rows, before: true, after: more }
  } catch (error) {
    throw query.engine.rejectsValue(error) ? invalidCursor() : error
  }
}

async function atEnd(job: Job, size: number): Promise<Found> {
  const statement = byOffset(job.query, 0, size + 1, true)
  const [found, counted] = await (job.driver.batches && !job.kept
    ? run(job, statement, countAll(job.query))
    : run(job, statement))
  const before = found.length > size
  if (!before) return { rows: found.reverse(), before, after: false, total: found.length, fromEnd: true }
  const total = counted ? totalOf(counted) : await count(job)
  return { rows: found.slice(0, size).reverse(), before, after: false, total, fromEnd: true }
}

/** Up to `take` rows from the page's offset, and the total if getting them gave it. */
type Skip = (job: Job, offset: number, take: number) => Promise<{ rows: Row[]; total?: number | undefined }>

const fromStart: Skip = async (job, offset, take) => ({
  rows: (await run(job, byOffset(job.query, offset, take)))[0],
})

const fromStartWithCount: Skip = async (job, offset, take) => {
  const [rows, counted = []] = await run(job, byOffset(job.query, offset, take), countAll(job.query))
  return { rows, total: totalOf(counted) }
}

const fromNearerEndWithCount: Skip = async (job, offset, take) => {
  const [rows] = await run(job, byNearerEnd(job.query, offset, take))
  const total = totalOf(rows)
  if (total <= offset) return { rows: [], total }
  return { rows: total > 2 * offset ? rows : rows.reverse(), total }
}

const fromNearerEndByKeptTotal: Skip = async (job, offset, take) => {
  const total = await job.kept?.()
  if (total === undefined || total > 2 * offset) return { ...(await fromStart(job, offset, take)), total }
  const left = total - offset
  if (left <= 0) return { rows: [], total }
  const [rows] = await run(job, byOffset(job.query, Math.max(0, left - take), Math.min(take, left), true))
  return { rows: rows.reverse(), total }
}

function cheapestSkip({ page, counts, kept, exact, driver }: Job): Skip {
  const deep = page.offset >= DEEP_OFFSET
  if (counts && !kept && driver.batches) return deep ? fromNearerEndWithCount : fromStartWithCount
  // Reading from the end by a stale total would skip or repeat rows.
  return deep && exact ? fromNearerEndByKeptTotal : fromStart
}

async function atOffset(job: Job): Promise<Found> {
  const { offset, limit } = job.page
  const { rows: found, total: known } = await cheapestSkip(job)(job, offset, limit + 1)
  const after = found.length > limit
  const proved = !after && (found.length > 0 || offset === 0) ? offset + found.length : undefined
  const total = proved ?? known ?? (job.counts ? await count(job) : undefined)
  return { rows: found.slice(0, limit), before: offset > 0, after, total }
}

/** Pages a query by offset or by cursor, reading as few rows as it can. */
export async function pageQuery<Item>(
  driver: Driver,
  page: Page,
  options: SqlOptions,
): Promise<PageResult<Item>> {
  checkOptions(page, options)
  const { engine } = driver
  const { count: counter = true, params = [] } = options
  const order = resolveOrder(page.sort.length > 0 ? page.sort : (options.orderBy ?? []), options.key)
  const query: Query = {
    engine,
    terms: order.terms,
    sql: options.sql.trim().replace(/;$/, ''),
    params: [...params],
  }
  const job: Job = {
    page,
    query,
    order,
    driver,
    kept:
      typeof counter === 'function' ? async () => readTotal("count's result", await counter()) : undefined,
    exact: options.exactCount === true,
    counts: page.wantsTotal && counter !== false,
  }

  let found: Found
  if (page.suffix && job.counts) found = await atEnd(job, page.suffix)
  else if (page.limit === 0) return { items: [], total: job.counts ? await count(job) : undefined }
  else found = await (page.cursor ? atCursor(job, page.cursor) : atOffset(job))

  const { rows, before, after, total, fromEnd } = found
  const cursorAt = (row: Row | undefined, backwards: boolean): string | undefined =>
    row && writePosition(engine, order, valuesOf(row, query), backwards)
  return {
    items: itemsOf(rows),
    total,
    hasMore: after && rows.length > 0,
    next: after || page.live ? cursorAt(rows.at(-1), false) : undefined,
    prev: before ? cursorAt(rows[0], true) : undefined,
    ...(fromEnd && { fromEnd }),
  }
}
