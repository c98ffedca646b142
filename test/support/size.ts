import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'

/** What a user's bundler makes of one import: its gzipped bytes, and the files that are in it. */
export async function gzippedSize(name, entry = 'with-pagination', external = []) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export { ${name} } from '${entry}'`, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
    external,
  })
  const [{ inputs }] = Object.values(metafile.outputs)
  return {
    bytes: gzipSync(outputFiles[0].contents, { level: 9 }).length,
    files: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0),
  }
}
