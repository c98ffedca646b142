export { type DenoKvItem, fromDenoKv } from './sources/deno-kv.ts'
