import { existsSync, statfsSync } from 'node:fs'
import { resolve } from 'node:path'
import { build } from 'esbuild'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'
import { D1_WORKER, remoteD1 } from './d1.ts'
import { scratch } from './process.ts'

/** `entry` is a path, or `{ contents }`. */
export async function bundle(entry, options = {}) {
  const { outputFiles } = await build({
    ...(entry.contents ? { stdin: { resolveDir: resolve('test'), ...entry } } : { entryPoints: [entry] }),
    bundle: true,
    format: 'esm',
    write: false,
    external: ['cloudflare:*'],
    ...options,
  })
  return outputFiles[0].text
}

/** D1 waits for the disk at each write, so the tests keep its files in memory where there is room. */
function memoryFolder() {
  const { bavail = 0, bsize = 0 } = process.env.VITEST && existsSync('/dev/shm') ? statfsSync('/dev/shm') : {}
  return bavail * bsize > 2 ** 30 ? scratch('/dev/shm') : undefined
}

/**
 * Runs a Worker in workerd. Without an entry, it only holds the bindings, and `d1(name)` gives a database.
 * `directUrl` leads past Miniflare's own routing, which takes longer than a small query does.
 */
export async function workerd(entry, options = {}, buildOptions = {}) {
  const storage = memoryFolder()
  const miniflare = new Miniflare({
    ...convertV4MiniflareOptions({
      modules: true,
      script: entry ? await bundle(entry, buildOptions) : D1_WORKER,
      compatibilityDate: '2026-12-01',
      host: '127.0.0.1',
      unsafeDirectSockets: [{ host: '127.0.0.1' }],
      cf: false,
      ...options,
    }),
    resourcePersistencePath: storage?.path,
  })
  const close = () => miniflare.dispose().finally(storage?.remove)
  const url = (await miniflare.ready).origin
  const directUrl = (await miniflare.unsafeGetDirectURL()).origin
  const d1 = (name = 'DB') => remoteD1(directUrl, name)
  return { miniflare, url, directUrl, d1, close, [Symbol.asyncDispose]: close }
}
