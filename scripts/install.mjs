// Installs the dev dependencies if they are missing or older than the lockfile. It is plain JavaScript
// because it runs on the machine's own Node; later steps run on the Node that it installs.
import { execSync } from 'node:child_process'
import { statSync } from 'node:fs'

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  execSync('npm ci --include=dev --loglevel=error', { stdio: 'inherit' })
}
