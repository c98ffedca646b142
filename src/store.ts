export { fromStore } from './sources/store/from-store.ts'
export type { StoreOptions, StoreQuery } from './sources/store/store.ts'
