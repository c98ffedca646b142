export { type D1Like, fromD1 } from './sources/d1.ts'
export { fromKV, type KVItem, type KVOptions } from './sources/kv.ts'
export { fromR2, type R2Item } from './sources/r2.ts'
export type { SqlOptions } from './sources/sql/options.ts'
