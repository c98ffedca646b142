import { execFileSync, spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const cli = fileURLToPath(new URL('../node_modules/wrangler/bin/wrangler.js', import.meta.url))

// With these, nothing but a real deploy needs the network.
const env = { WRANGLER_SEND_METRICS: 'false', CLOUDFLARE_CF_FETCH_ENABLED: 'false', ...process.env }

/** Runs wrangler without prompts, and returns what it prints. */
export function wrangler(...args: string[]): string {
  return execFileSync(process.execPath, [cli, ...args], {
    env,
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
