import type { Bell } from './bell.ts'

export interface AppEnv {
  Bindings: {
    DB: D1Database
    CAPITALS: KVNamespace
    BELL: DurableObjectNamespace<Bell>
    ASSETS: Fetcher
  }
}
