export type { Condition, FilterValue } from './contract/filter.ts'
export type { Filters } from './core/options.ts'
export type { FilterFields } from './filters/fields.ts'
export { filters } from './filters/filters.ts'
