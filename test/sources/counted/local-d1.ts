import { afterAll, beforeEach } from 'vitest'
import { workerd } from '../../support/workerd.ts'
import { dropTables } from './posts.ts'
import { d1Store } from './stores.ts'

/** A D1 database for the tests of one file. It is empty at the start of each. */
export async function localD1() {
  const server = await workerd(undefined, { d1Databases: ['DB'] })
  const store = d1Store(server.d1())
  afterAll(server.close)
  beforeEach(() => dropTables(store))
  return store
}
