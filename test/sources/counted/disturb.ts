// Random migrations and restores of the table `items`, as the statements of one transaction.

const STORED = 'id, part, g, s, t, u, note, parent'

const objectsOf = (store, where) =>
  store.run(`SELECT name, sql FROM sqlite_master WHERE sql NOTNULL AND ${where}`)

/** SQLite's usual rebuild. It loses some rows on the way, and may copy our triggers along with the user's. */
async function rebuild(r, store) {
  const [{ sql }] = await objectsOf(store, "name = 'items'")
  const ours = r.chance(50) ? '1' : "name NOT GLOB '_page_*'"
  const attached = await objectsOf(store, `tbl_name = 'items' AND type <> 'table' AND ${ours}`)
  const collated = r.chance(50) ? sql.replace(/, s [^,]*,/, ', s TEXT COLLATE NOCASE,') : sql
  return [
    collated.replace('items', 'new_items'),
    `INSERT INTO new_items (${STORED}) SELECT ${STORED} FROM items WHERE t IS NOT 3`,
    'DROP TABLE items',
    'ALTER TABLE new_items RENAME TO items',
    ...attached.map(({ sql }) => sql),
  ]
}

async function restore(store, options) {
  const tables = await objectsOf(
    store,
    "type = 'table' AND name NOT GLOB '_cf_*' AND name NOT GLOB 'sqlite_*'",
  )
  const others = tables.filter(({ name }) => name !== 'items').reverse()
  const clear = options.noSchema
    ? ['DELETE FROM items', 'DELETE FROM parents']
    : ['DROP TABLE items', ...others.map(({ name }) => `DROP TABLE ${name}`)]
  return [...clear, ...(await store.dump(options))]
}

const MIGRATIONS = [
  rebuild,
  rebuild,
  (r) => [`ALTER TABLE items ADD extra${r.int(1e6)}`],
  (r) => {
    const name = r.pick(['id', 's', 'u', 'g'])
    return [`ALTER TABLE items RENAME ${name} TO other`, `ALTER TABLE items RENAME other TO ${name}`]
  },
  () => [
    'ALTER TABLE items RENAME TO things',
    'DELETE FROM things WHERE t = 3',
    'ALTER TABLE things RENAME TO items',
  ],
  async (_, store) => {
    const indexes = await objectsOf(store, "name GLOB 'index*'")
    return [
      ...['s TO other', 'g TO s', 'other TO g'].map((names) => `ALTER TABLE items RENAME ${names}`),
      ...indexes.flatMap(({ name, sql }) => [`DROP INDEX ${name}`, sql]),
    ]
  },
  (r) => [`DROP INDEX IF EXISTS unique${r.int(2)}`],
  () => [
    'DELETE FROM items WHERE (part, u) IN (SELECT part, u FROM items GROUP BY 1, 2 HAVING count(*) > 1)',
    'CREATE UNIQUE INDEX IF NOT EXISTS added ON items (part, u)',
  ],
]

const RESTORES = [{}, { noSchema: true }, { noData: true }].map(
  (options) => (_, store) => restore(store, options),
)

export const disturb = (r, store) => r.pick(store.dump && r.chance(50) ? RESTORES : MIGRATIONS)(r, store)
