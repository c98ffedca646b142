export { type DenoKvItem, fromDenoKv } from './sources/listing/from-deno-kv.ts'
