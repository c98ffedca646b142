import { chownSync, globSync } from 'node:fs'
import { join } from 'node:path'
import { freePort, run, scratch, start } from './process.ts'

/** A PostgreSQL server of its own, from the folder that PG_BIN names, else from Debian's. */
export async function startPostgres() {
  const bin = process.env.PG_BIN ?? globSync('/usr/lib/postgresql/*/bin').at(-1) ?? ''
  const folder = scratch()
  // It refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {}
  if (user.uid) chownSync(folder.path, user.uid, user.gid)
  const options = { ...user, cwd: folder.path }
  await run(
    join(bin, 'initdb'),
    ['-D', 'data', '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    options,
  )
  const port = await freePort()
  const args = ['-D', 'data', '-h', '127.0.0.1', '-p', `${port}`, '-k', '', '-F']
  const server = await start(join(bin, 'postgres'), args, {}, /(ready to accept connections)/, options)
  return {
    address: { host: '127.0.0.1', port, user: 'postgres' },
    close: () => server.close().finally(folder.remove),
  }
}
