import { resolve } from 'node:path'
import { build } from 'esbuild'
import { convertV4MiniflareOptions, Miniflare } from 'miniflare'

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

/** Runs a Worker in workerd. Without an entry, it only holds the bindings. */
export async function workerd(entry, options = {}, buildOptions = {}) {
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      script: entry ? await bundle(entry, buildOptions) : 'export default {}',
      compatibilityDate: '2026-12-01',
      host: '127.0.0.1',
      cf: false,
      ...options,
    }),
  )
  const close = () => miniflare.dispose()
  return { miniflare, url: (await miniflare.ready).origin, close, [Symbol.asyncDispose]: close }
}
