export { fromKV, type KVItem, type KVOptions } from './sources/listing/from-kv.ts'
export { fromR2, type R2Item } from './sources/listing/from-r2.ts'
export { type D1Like, fromD1 } from './sources/sql/from-d1.ts'
export type { SqlOptions } from './sources/sql/options.ts'
