import { PGlite } from '@electric-sql/pglite'

let empty: Promise<Blob> | undefined

async function dumpEmpty() {
  await using db = await PGlite.create()
  return await db.dumpDataDir('none')
}

/** A new, empty PostgreSQL. Copying one that is already set up takes a quarter of the time of setting one up. */
export async function newPglite(options = {}) {
  empty ??= dumpEmpty()
  return PGlite.create({ ...options, loadDataDir: await empty })
}
