// The item that a cursor names by its key. It is looked for among the rows that pass the filter.

import type { Condition, FilterValue } from '../../../contract/filter.ts'
import type { ItemLandmark } from '../../keyset/landmark.ts'
import { itemNotFound } from '../../keyset/landmark.ts'
import type { Position } from '../../keyset/position.ts'
import { demandUniqueKey } from '../../keyset/position.ts'
import { testsOf } from '../filter/filter.ts'
import { narrow } from '../filter/narrow.ts'
import { narrowFew } from '../filter/narrow-to-few.ts'
import type { Job } from '../plan/job.ts'
import type { Query, Statement } from '../statements/fragments.ts'
import { valuesIn } from '../statements/rows.ts'
import { byValues } from '../statements/selects.ts'
import { rowsOf, run } from './run.ts'

function toNumber(text: string): FilterValue {
  const whole = /^-?\d{1,19}$/.test(text) ? BigInt(text) : undefined
  const number = whole === undefined ? +text : BigInt.asIntN(64, whole)
  return `${number}` === text && Number.isFinite(Number(number)) ? number : text
}

/**
 * The ways to compare the key with its texts. A typed database reads each as its column's type. In SQLite a computed
 * column has none, and 42 is not '42' there. So numbers are tried first, and then each of them as text.
 */
export function keyTestsOf({ key: fields, whole }: Job, { key }: ItemLandmark): Condition[][] {
  const numbers = whole.engine.typed ? key : key.map(toNumber)
  const mixed = numbers.flatMap((number, at) =>
    number === key[at] ? [] : [numbers.with(at, key[at] as string)],
  )
  return [numbers, ...mixed].map((values) =>
    values.map((value, at) => ({ field: fields[at] as string, op: 'eq', value })),
  )
}

export const withKey = ({ whole }: Job, leading: readonly Condition[]): Query =>
  narrow(whole, { leading, others: [] })

export async function findItem(job: Job, landmark: ItemLandmark): Promise<Position> {
  function lookUp(tests: Condition[]): Statement {
    const [named, rest] = [withKey(job, tests), testsOf(job.filter)]
    const passing = named.engine.fenceRounds
      ? narrow(named, { leading: [], others: rest })
      : narrowFew(named, rest)
    return byValues(passing, [], [], 2)
  }
  const [first, ...more] = keyTestsOf(job, landmark).map(lookUp)
  let rows = await rowsOf(job, first as Statement)
  if (rows.length === 0 && more[0])
    rows = (await run(job, ...(more as [Statement]))).find(({ length }) => length) ?? []
  if (!rows[0]) throw itemNotFound()
  demandUniqueKey(job.order, rows.length, 1)
  return { values: valuesIn(rows[0], job.whole.engine), backwards: false, inclusive: true }
}
