import { countedTableOf } from '../../../src/sources/counted/counted-table.ts'
import { random } from '../../support/random.ts'
import { disturb } from './disturb.ts'
import { schemaOf, writer } from './schemas.ts'
import { pageOf } from './stores.ts'

const REFUSED = /constraint|datatype mismatch|no column named _rowid_|too many levels of trigger/i

// Rows whose key is NULL can be tied in every column, so only their place is compared.
const show = (rows) =>
  JSON.stringify(rows.map(({ id, part, s }) => (id === null ? null : [`${id}`, `${part}`, `${s}`])))

/** One seeded run of writes, with pages compared with ORDER BY and COUNT(*) after each. It throws at a difference. */
export async function play(store, seed, steps) {
  const r = random(seed)
  const schema = schemaOf(r)
  const { key, indexes } = schema
  const log = []
  const seen = { pages: 0, written: 0, branches: 0, fallbacks: 0 }
  let mayBeStale = false
  const fail = (what) => {
    throw new Error(`seed ${seed}: ${what}\n${log.join(';\n')}`)
  }
  const table = countedTableOf(
    { table: 'items', key, indexes, onFallback: (reason) => (mayBeStale ? seen.fallbacks++ : fail(reason)) },
    { leaf: r.pick([2, 3, 5]), branch: r.pick([2, 3, 5]) },
  )
  async function write(statements) {
    log.push(...statements)
    try {
      await store.batch(statements)
      seen.written++
    } catch (error) {
      if (!REFUSED.test(`${error}`)) fail(error)
    }
  }

  async function comparePage() {
    const { where: group = [], orderBy = [] } = r.pick(indexes)
    const values = { g: r.pick([null, 'a', 'a', 'A', 'b', 1, '1', 'none']), parent: r.pick([null, 0, 1]) }
    const where = Object.fromEntries(group.map((name) => [name, values[name]]))
    const direction = r.pick(['asc', 'desc'])
    const fields = r.chance(10) ? ['t'] : [...orderBy, ...key]
    const tests = group.map((name) => `${name} IS ${JSON.stringify(where[name]).replaceAll('"', "'")}`)
    const all = await store.run(
      `SELECT * FROM items WHERE ${tests.join(' AND ') || 1} ORDER BY ${[...fields, ...key].map((name) => `${name} ${direction}`)}`,
    )
    const limit = 1 + r.int(12)
    const at = r.chance(15) ? { suffix: limit } : { offset: r.int(all.length + 3) }
    const page = pageOf({ ...at, limit, sort: fields.map((field) => ({ field, direction })) })
    const got = await store.page(page, table.query({ where }))
    const expected = at.suffix ? all.slice(-limit) : all.slice(at.offset, at.offset + limit)
    const more = !at.suffix && at.offset + limit < all.length
    if (got.total !== all.length || show(got.items) !== show(expected) || got.hasMore !== more)
      fail(
        `${JSON.stringify([where, page])} gave ${got.total} ${show(got.items)}, not ${all.length} ${show(expected)}`,
      )
    seen.pages++
  }

  const next = writer(r, schema)
  await write(schema.statements)
  for (let step = r.pick([0, 20]); step > 0; step--) await write(next())
  log.push('-- install')
  await table.install(store.db)
  for (const sql of schema.later) await write([sql])
  for (let step = 1; step <= steps; step++) {
    await write(next())
    await comparePage()
    if (step % 20 === 3) {
      mayBeStale = true
      await write(await disturb(r, store))
    }
    if (step % 20 === 7) {
      log.push('-- install')
      await table.install(store.db)
      mayBeStale = false
    }
    if (step % 10 > 0) continue
    const { problems } = await table.check(store.db)
    if (problems.length > 0) fail(problems)
    const [{ name }] = await store.run(
      "SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '_page_*_counts_*'",
    )
    const [{ n }] = await store.run(`SELECT count(*) AS n FROM ${name} WHERE level = 1`)
    seen.branches = Math.max(seen.branches, Number(n))
  }
  await store.batch(['DROP TABLE items', 'DROP TABLE parents'])
  await table.remove(store.db)
  const left = await store.run("SELECT name FROM sqlite_master WHERE name GLOB '_page_*'")
  if (left.length > 0) fail(`remove left ${JSON.stringify(left)}`)
  return seen
}
