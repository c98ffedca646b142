import { execFileSync, spawn } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { D1Like } from 'with-pagination/cloudflare'
import type { Entry, Stores } from './load.ts'

const cli = fileURLToPath(new URL('../node_modules/wrangler/bin/wrangler.js', import.meta.url))

// With these, nothing but a real deploy needs the network.
const env = { WRANGLER_SEND_METRICS: 'false', CLOUDFLARE_CF_FETCH_ENABLED: 'false', ...process.env }

/** Runs wrangler without prompts, and returns what it prints. */
function wrangler(...args: string[]): string {
  return execFileSync(process.execPath, [cli, ...args], {
    // Its banner waits for a check for updates.
    env: { ...env, WRANGLER_HIDE_BANNER: 'true' },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: 2 ** 26,
  })
}

/** Runs wrangler on the terminal. If it fails, so does this process. */
export function interactive(...args: string[]): Promise<void> {
  const child = spawn(process.execPath, [cli, ...args], { env, stdio: 'inherit' })
  const stop = (): boolean => child.kill()
  process.on('SIGTERM', stop)
  return new Promise((resolve) => {
    child.on('exit', (code) => {
      process.off('SIGTERM', stop)
      if (code) process.exit(code)
      resolve()
    })
  })
}

function withFile<Result>(content: string, use: (path: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'cities-'))
  try {
    writeFileSync(join(folder, 'data'), content)
    return use(join(folder, 'data'))
  } finally {
    rmSync(folder, { recursive: true })
  }
}

/** The D1 database by way of `wrangler d1 execute`, for statements without parameters. */
function database(where: string[]): D1Like {
  const execute = (...args: string[]): string => wrangler('d1', 'execute', 'DB', ...where, '--yes', ...args)
  return {
    prepare: (sql: string) => ({ bind: (): string => sql }),
    async batch(statements: string[]): Promise<{ results: unknown }[]> {
      const sql = statements.join(';\n')
      if (statements.length === 1 && sql.startsWith('SELECT'))
        return JSON.parse(execute('--json', '--command', sql))
      // A hosted database gives no rows for a file, but only a file's triggers arrive whole.
      withFile(`${sql};\n`, (path) => execute('--file', path))
      return []
    },
  }
}

/** The stores by way of wrangler's commands. `where` holds its flags for local or remote. */
export function wranglerStores(where: string[]): Stores {
  const binding = ['--binding', 'CAPITALS', ...where]
  return {
    async migrate(): Promise<void> {
      wrangler('d1', 'migrations', 'apply', 'DB', ...where)
    },
    db: database(where),
    countCapitals: async (): Promise<number> => JSON.parse(wrangler('kv', 'key', 'list', ...binding)).length,
    async putCapitals(entries: Entry[]): Promise<void> {
      withFile(JSON.stringify(entries), (path) => wrangler('kv', 'bulk', 'put', path, ...binding))
    },
  }
}
