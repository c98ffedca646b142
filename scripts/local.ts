// The stores that `wrangler dev` serves from, opened in this process. Each launch of wrangler would take a second.
import { globSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { type Stores, text } from './load.ts'

// An import would first scan these large CommonJS files for their exports.
const require = createRequire(import.meta.url)
const { convertV4MiniflareOptions, Miniflare }: typeof import('miniflare') = require('miniflare')
const { unstable_readConfig }: typeof import('wrangler') = require('wrangler')

// Miniflare's own proxy for a binding takes a round trip for each statement and each key.
const WORKER = `export default {
  async fetch(request, { DB, CAPITALS }) {
    const calls = {
      batch: (statements) => DB.batch(statements.map((sql) => DB.prepare(sql))),
      count: async () => (await CAPITALS.list()).keys.length,
      put: (entries) => Promise.all(entries.map(({ key, value }) => CAPITALS.put(key, value))),
    }
    const [name, argument] = await request.json()
    return calls[name](argument).then(
      (result) => Response.json(result),
      (error) => new Response(error.message, { status: 500 }),
    )
  },
}`

// As `wrangler d1 migrations apply` creates it.
const CREATE_MIGRATIONS = `CREATE TABLE IF NOT EXISTS d1_migrations (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT UNIQUE,
  applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL
)`

/** `folder` is what wrangler takes as `--persist-to`. Dispose of the stores before wrangler opens them. */
export function localStores(folder: string): Stores & AsyncDisposable {
  const config = unstable_readConfig({})
  const [d1] = config.d1_databases
  const [kv] = config.kv_namespaces
  if (!d1?.migrations_dir || !kv)
    throw new Error('wrangler.toml must bind a D1 database with migrations, and KV.')
  const migrations = d1.migrations_dir
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      script: WORKER,
      compatibilityDate: config.compatibility_date,
      cf: false,
      resourcePersistencePath: resolve(folder, 'v3'),
      // An id chooses the store's file, so these are the ids that `wrangler dev` takes.
      d1Databases: { DB: d1.preview_database_id ?? d1.database_id ?? d1.binding },
      kvNamespaces: { CAPITALS: kv.preview_id ?? kv.id ?? kv.binding },
    }),
  )

  async function call<Result>(name: string, argument?: unknown): Promise<Result> {
    const body = JSON.stringify([name, argument])
    const response = await miniflare.dispatchFetch('http://localhost', { method: 'POST', body })
    if (!response.ok) throw new Error(await response.text())
    return (await response.json()) as Result
  }
  const batch = <Row>(statements: string[]): Promise<{ results: Row[] }[]> => call('batch', statements)

  async function migrate(): Promise<void> {
    const [, applied] = await batch<{ name: string }>([CREATE_MIGRATIONS, 'SELECT name FROM d1_migrations'])
    for (const name of globSync('*.sql', { cwd: migrations }).sort()) {
      if (applied?.results.some((row) => row.name === name)) continue
      const sql = readFileSync(join(migrations, name), 'utf8')
      await batch([`${sql}\nINSERT INTO d1_migrations (name) VALUES (${text(name)})`])
    }
  }

  return {
    migrate,
    db: { prepare: (sql: string) => ({ bind: (): string => sql }), batch },
    countCapitals: () => call('count'),
    putCapitals: (entries) => call('put', entries),
    [Symbol.asyncDispose]: () => miniflare.dispose(),
  }
}
