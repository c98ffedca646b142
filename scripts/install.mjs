// Installs a folder's dev dependencies if they are missing or older than its lockfile. It is plain
// JavaScript because it runs on the machine's own Node; later steps run on the Node that it installs.
import { execSync } from 'node:child_process'
import { rmSync, statSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'

const folder = process.argv[2] ?? '.'
const changed = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0

if (changed('node_modules/.package-lock.json') < changed('package-lock.json')) {
  execSync('npm ci --include=dev --loglevel=error', { cwd: folder, stdio: 'inherit' })
}

// The tests import the library by its name. As a `file:` dependency, npm would manage the root's packages too.
if (folder !== '.') {
  const link = join(folder, 'node_modules/with-pagination')
  rmSync(link, { force: true })
  symlinkSync(resolve('.'), link, 'junction')
}
