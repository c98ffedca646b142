// A position as the conditions that a store is asked for.

import type { Condition, FilterValue } from '../../contract/filter.ts'
import type { Sort } from '../../contract/page.ts'
import { equalTo } from '../filter/equal-to.ts'
import type { Position } from '../keyset/position.ts'
import type { Rows } from './store.ts'
import { areSame } from './values.ts'

export interface Seek<Item> {
  store: Rows<Item>
  position: Position
  /** The order in the position's direction. */
  terms: readonly Sort[]
  values: readonly (FilterValue | null)[]
}

export const tiedIn = <Item>({ terms, values }: Seek<Item>, count: number): Condition[] =>
  terms.slice(0, count).map(({ field }, at) => equalTo(field, values[at] ?? null))

export const after = ({ field, direction }: Sort, value: FilterValue): Condition => ({
  field,
  op: direction === 'asc' ? 'gt' : 'lt',
  value,
})

export const atOrAfter = ({ field, direction }: Sort, value: FilterValue): Condition => ({
  field,
  op: direction === 'asc' ? 'gte' : 'lte',
  value,
})

const END_OF_9999 = 253_402_300_799_999

/** The end of the year 9999 often stands for "never", and stores take nothing later. */
export const nextMillisecond = (date: Date): Date => new Date(+date === END_OF_9999 ? +date : +date + 1)

export const isAtPosition = <Item>({ store, position }: Seek<Item>, row: Item): boolean =>
  areSame(store.valuesOf(row), position.values)

export const isInKey = <Item>({ store, terms }: Seek<Item>, at: number): boolean =>
  store.order.key.some(({ field }) => field === terms[at]?.field)
