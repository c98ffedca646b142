import type { Job } from '../plan/job.ts'
import type { Statement } from '../statements/fragments.ts'
import type { Row } from '../statements/rows.ts'
import { checkRows, knownTotalOf } from '../statements/rows.ts'

/** Gives the rows of each statement. */
export async function run(
  { driver }: Job,
  statement: Statement,
  ...more: Statement[]
): Promise<[Row[], ...Row[][]]> {
  return (await driver.run([statement, ...more])).map(checkRows) as [Row[], ...Row[][]]
}

export async function rowsOf(job: Job, statement: Statement): Promise<Row[]> {
  return (await run(job, statement))[0]
}

/** For a statement that gives a total, or NULL. */
export async function totalOf(job: Job, statement: Statement): Promise<number | undefined> {
  return knownTotalOf(await rowsOf(job, statement))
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
