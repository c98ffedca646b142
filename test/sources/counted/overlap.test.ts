// Through a run function an install is no transaction. Writes must work, and pages be right, between any two of
// its statements, whatever other installs do and wherever one dies.
import { readFileSync } from 'node:fs'
import { DatabaseSync } from 'node:sqlite'
import { setImmediate } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { span } from '../../support/http.ts'
import { random } from '../../support/random.ts'
import { addPosts, BY_KIND, CREATE, declare, expectUnharmed, fallbackOf, INDEXES } from './posts.ts'
import { nodeStore, pageOf } from './stores.ts'

const ROWS = 250
const DECLARATIONS = [INDEXES, [{ orderBy: ['kind'] }], [{}]]

async function start() {
  const store = nodeStore(new DatabaseSync(':memory:'))
  await store.batch([CREATE, BY_KIND, addPosts(ROWS)])
  let last = ROWS
  /** Moves a row from the start to the end, so that a write which is missed leaves the counts wrong. */
  async function use() {
    last++
    await store.batch([
      `INSERT INTO posts VALUES (${last}, '', 0, NULL)`,
      `REPLACE INTO posts VALUES (${last}, '', 2, NULL)`,
      `DELETE FROM posts WHERE id = (SELECT min(id) FROM posts)`,
    ])
    await fallbackOf(store)
  }
  return { store, use }
}

/** Runs the installs together. `r` picks whose statement is next, and `use` comes after each. */
async function overlap(store, use, r, declarations) {
  const waiting = []
  const run = (sql) => new Promise((resolve) => waiting.push(resolve)).then(() => store.run(sql))
  const installs = Promise.all(declarations.map((indexes) => declare({ indexes }).install(run)))
  for (await setImmediate(); waiting.length > 0; await use()) {
    // Mostly the same install goes on, so that one can finish while another waits halfway.
    waiting.splice(r.chance(80) ? -1 : r.int(waiting.length), 1)[0]()
    await setImmediate()
  }
  await installs
}

test.each(span(1, 6))(
  'installs of one declaration that overlap end with right counts, seed %i',
  async (seed) => {
    const { store, use } = await start()
    const r = random(seed)
    if (r.chance(50)) await declare({ indexes: [{}] }).install(store.db)
    await overlap(
      store,
      use,
      r,
      r.list(2 + r.int(2), () => INDEXES),
    )
    expect(await expectUnharmed(store, ROWS)).toBeUndefined()
  },
)

test.each(span(11, 16))(
  'installs of different declarations that overlap do no harm, seed %i',
  async (seed) => {
    const { store, use } = await start()
    const r = random(seed)
    await declare({ indexes: r.pick(DECLARATIONS) }).install(store.db)
    await overlap(store, use, r, DECLARATIONS)
    await expectUnharmed(store, ROWS)
  },
)

/** Installs with a connection that is lost after this many statements, and says whether that was enough. */
function installUpTo(count, counted, store) {
  let left = count
  const dying = (sql) => (left-- > 0 ? store.run(sql) : Promise.reject(new Error('connection lost')))
  return counted.install(dying).then(
    () => true,
    (error) => expect(error.message).toBe('connection lost') && false,
  )
}

test('an install that dies at any statement does no harm', async () => {
  let count = 0
  for (let done = false; !done; count++) {
    const { store, use } = await start()
    await declare({ indexes: [{ orderBy: ['kind'] }] }).install(store.db)
    done = await installUpTo(count, declare(), store)
    await use()
    await expectUnharmed(store, ROWS)
  }
  expect(count).toBeGreaterThan(40)
})

test('an upgrade from layout 1 that dies at any statement does no harm', async () => {
  const sample = readFileSync('test/sources/counted/layout-1.sql', 'utf8').trim().split('\n')
  const indexes = [{}, { where: ['owner'], orderBy: ['title'] }]
  let count = 0
  for (let done = false; !done; count++) {
    const store = nodeStore(new DatabaseSync(':memory:'))
    await store.batch(sample)
    const notes = declare({ table: 'notes', indexes, onFallback() {} })
    done = await installUpTo(count, notes, store)
    await store.batch([
      'DELETE FROM notes WHERE id = 1',
      "REPLACE INTO notes VALUES (2000, 'slug7', 1, 'New')",
    ])
    const { items, total } = await store.page(pageOf({ offset: 998 }), notes.query())
    expect([total, items.map(({ id }) => id)]).toEqual([999, [2000n]])
    await notes.install(store.db)
    expect(await notes.check(store.db)).toEqual({ ok: true, problems: [] })
  }
  expect(count).toBeGreaterThan(40)
})
