import { cpSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import manifest from '../../package.json' with { type: 'json' }
import { run } from './process.ts'

export const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => join('with-pagination', path))

/** Writes the tarball into an empty folder, and resolves to its path. */
export async function pack(folder) {
  // Without scripts, so that dist/ is not rewritten under the other tests.
  await run('npm', ['pack', '--ignore-scripts', '--pack-destination', folder])
  return join(folder, readdirSync(folder)[0])
}

/** Makes a user's project in `folder`, with the package installed from `spec`. Resolves to npm's output. */
export async function install(folder, spec, ...flags) {
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }')
  cpSync('test/types', folder, { recursive: true })
  return run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=notice', ...flags, spec], {
    cwd: folder,
  })
}

/** Imports every entry point, and pages three items. */
export function tryOut(folder, command = 'node', ...args) {
  const program = `${entries.map((entry) => `import '${entry}'`).join('\n')}
    import { fromArray, withPagination } from 'with-pagination'
    const app = withPagination((_, page) => fromArray([1, 2, 3], page))
    const response = await app(new Request('http://api.test/', { headers: { range: 'items=1-' } }))
    process.stdout.write(response.headers.get('content-range') + ' ' + (await response.text()))`
  writeFileSync(join(folder, 'try.js'), program)
  return run(command, [...args, 'try.js'], {
    cwd: folder,
    env: { ...process.env, DENO_NO_UPDATE_CHECK: '1' },
  })
}

/** Puts one of the checkout's packages into a user's project. A copy finds its peers there, and a link does not. */
export function addPackage(folder, name, { as = name, copy = false } = {}) {
  const from = resolve('test/node_modules', name)
  const to = join(folder, 'node_modules', as)
  rmSync(to, { recursive: true, force: true })
  if (copy) cpSync(from, to, { recursive: true })
  else symlinkSync(from, to, 'junction')
}

export const environments = {
  'the DOM library': { lib: ['es2023', 'dom'], types: [], files: ['anywhere.ts'] },
  "Node's types": { lib: ['es2023'], types: [resolve('node_modules/@types/node')], files: ['anywhere.ts'] },
  "Cloudflare's types": {
    lib: ['es2023'],
    types: [resolve('node_modules/@cloudflare/workers-types')],
    files: ['anywhere.ts', 'cloudflare.ts'],
  },
}

/** Resolves to the compiler's output. The package's own declarations are checked too. */
export function typeCheck(folder, { files, ...options }) {
  const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', target: 'es2022', ...options }
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }))
  return run('tsc', ['-p', folder])
}
