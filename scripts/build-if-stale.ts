// Builds the library, unless every file of it was built after the last change to what it is built from.
import { execSync } from 'node:child_process'
import { globSync, statSync } from 'node:fs'

const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0

const sources = globSync('**/*.ts', { cwd: 'src' })
const inputs = [...sources.map((path) => `src/${path}`), ...globSync(['tsconfig*.json', 'package*.json'])]
const outputs = sources.map((path) => `dist/${path.replace(/ts$/, 'js')}`)

if (Math.min(...outputs.map(changed)) <= Math.max(...inputs.map(changed))) {
  // A failed build must not pass for a finished one at the next start.
  execSync('npm run --silent build -- --noEmitOnError', { stdio: 'inherit' })
}
