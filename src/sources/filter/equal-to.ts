import type { Condition, FilterValue } from '../../contract/filter.ts'

export const equalTo = (field: string, value: FilterValue | null): Condition =>
  value === null ? { field, op: 'isNull', value: true } : { field, op: 'eq', value }
