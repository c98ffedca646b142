// Schemas as users have them, with skewed values and NULLs, under each state that SQLite's statistics can be in.

/** How many rows each table had when it was analysed. */
export const STATISTICS = { none: 0, 'from 30 rows': 30, 'from 3,000 rows': 3000, fresh: Infinity }

const COLUMNS = 'tenant INTEGER, kind TEXT, name TEXT, score INTEGER, at TEXT, owner INTEGER, gone INTEGER'

/** Tenant 1 has most rows, tenant 2 has 400, and tenant 3 came late. Nine rows in ten are gone. */
const VALUES = `CASE WHEN i % 10 = 0 AND i <= 4000 THEN 2 WHEN i % 7 = 0 AND i > 9000 THEN 3 ELSE 1 END,
  CASE WHEN i % 997 = 0 THEN 'rare' WHEN i % 50 = 1 THEN NULL WHEN i % 10 < 7 THEN 'a' WHEN i % 20 < 10 THEN 'b' ELSE 'c' END,
  CASE WHEN i % 3 = 0 THEN 'n5' ELSE iif(i % 2, 'n', 'N') || (i * 31 % 9973) END,
  CASE WHEN i % 4 = 0 THEN NULL WHEN i % 4 = 1 THEN 500 ELSE i % 1000 END,
  datetime('2026-01-01', (i * 20) || ' minutes'), i / 10, i % 10 <> 3`

export const textKey = (n) => `k${`${n}`.padStart(7, '0')}`
const TEXT_KEY = "printf('k%07d', i)"

const ENTRIES = [
  { orderBy: ['name'] },
  { orderBy: ['score'] },
  { orderBy: ['at'] },
  { where: ['kind'], orderBy: ['name'] },
]

/** A table, with an index for each entry. `start` and `end` are the columns round those of the entry. */
function table(
  name,
  { columns = `id INTEGER PRIMARY KEY, ${COLUMNS}`, suffix = '', id = 'i', start = [], end = [], only = '' },
) {
  const lists = ENTRIES.map(({ where = [], orderBy }) => [...start, ...where, ...orderBy, ...end])
  if (start.length > 0 || only) lists.push(start.length > 0 ? start : ['id'])
  const indexes = lists.map((list, at) => `CREATE INDEX ${name}_${at} ON ${name} (${list}) ${only}`)
  return {
    create: [`CREATE TABLE ${name} (${columns}) ${suffix}`, ...indexes],
    fill: `${name} SELECT ${id}, ${VALUES} FROM n`,
  }
}

const TABLES = {
  plain: table('plain', {}),
  texts: table('texts', { columns: `id TEXT PRIMARY KEY, ${COLUMNS}`, id: TEXT_KEY, end: ['id'] }),
  bare: table('bare', { columns: `id TEXT PRIMARY KEY, ${COLUMNS}`, suffix: 'WITHOUT ROWID', id: TEXT_KEY }),
  pairs: table('pairs', {
    columns: `part INTEGER, id INTEGER, ${COLUMNS}, PRIMARY KEY (part, id)`,
    id: 'i % 2, i / 2',
    end: ['part', 'id'],
  }),
  shared: table('shared', { start: ['tenant'] }),
  partial: table('partial', {
    columns: `id INTEGER PRIMARY KEY, ${COLUMNS.replace(/(kind|name) TEXT/g, '$& COLLATE NOCASE')}`,
    only: 'WHERE gone = 0',
  }),
  tracks: {
    ...table('tracks', {}),
    fill: `tracks SELECT i, ${VALUES.replace('i / 10,', 'i % 350,')} FROM n`,
  },
  owners: {
    create: [
      'CREATE TABLE owners (id INTEGER PRIMARY KEY, label TEXT, region INTEGER)',
      'CREATE INDEX owners_0 ON owners (region)',
    ],
    fill: "owners SELECT i / 10 + 10, 'o' || i, i / 100 FROM n WHERE i % 10 = 0",
  },
  regions: {
    create: ['CREATE TABLE regions (id INTEGER PRIMARY KEY, title TEXT)'],
    fill: "regions SELECT i / 100 + 10, 'r' || i FROM n WHERE i % 100 = 0",
  },
  links: {
    create: [
      'CREATE TABLE links (list INTEGER, item INTEGER, PRIMARY KEY (list, item))',
      'CREATE INDEX links_0 ON links (item)',
    ],
    fill: 'links SELECT iif(i % 50 = 0 AND i <= 20000, 2, 1), i FROM n',
  },
}

const numbers = (from, to) =>
  `WITH RECURSIVE n(i) AS (SELECT ${from} UNION ALL SELECT i + 1 FROM n WHERE i < ${to})`

/** Tables that do not grow with the one that refers to them. */
const ALBUMS = [
  'CREATE TABLE albums (id INTEGER PRIMARY KEY, label TEXT, artist INTEGER)',
  'CREATE INDEX albums_0 ON albums (artist)',
  'CREATE TABLE artists (id INTEGER PRIMARY KEY, title TEXT)',
  `${numbers(0, 349)} INSERT INTO albums SELECT i, 'a', i % 280 FROM n`,
  `${numbers(0, 279)} INSERT INTO artists SELECT i, 'a' FROM n`,
]

/** The statements that make these tables, with `rows` in each, and analyse them when they have `analysedAt`. */
export function statementsFor(rows, analysedAt) {
  const tables = Object.values(TABLES)
  const fill = (from, to) =>
    from > to ? [] : tables.map((one) => `${numbers(from, to)} INSERT INTO ${one.fill}`)
  const early = Math.min(rows, analysedAt)
  return [
    ...tables.flatMap(({ create }) => create),
    ...['plain', 'shared', 'tracks'].map((name) => `CREATE INDEX ${name}_owner ON ${name} (owner)`),
    `${numbers(0, 10)} INSERT INTO owners SELECT i, 'o', i FROM n`,
    `${numbers(0, 10)} INSERT INTO regions SELECT i, 'r' FROM n`,
    ...ALBUMS,
    ...fill(1, early),
    ...(early > 0 ? ['ANALYZE'] : []),
    ...fill(early + 1, rows),
  ]
}

const joined = (from) =>
  `SELECT t.*, label, title FROM ${from} t JOIN owners ON owners.id = owner JOIN regions ON regions.id = region`
const LINKED =
  'SELECT item AS id, kind, name, score, at FROM links JOIN plain ON plain.id = item WHERE list = ?'

const query = (sql, more = {}) => ({
  tables: 1,
  keyOf: Number,
  ...more,
  options: { sql, key: 'id', indexes: ENTRIES, ...more.options },
})
const ofTenant = (tenant, more = {}) => ({ options: { params: [tenant], ...more } })

/** `isSmall`: it has at most 500 rows, so nothing may be refused. */
export const QUERIES = {
  'an integer key': query('SELECT * FROM plain'),
  'a text key': query('SELECT * FROM texts', { keyOf: textKey }),
  'WITHOUT ROWID': query('SELECT * FROM bare', { keyOf: textKey }),
  'a key of two columns': query('SELECT * FROM pairs', { options: { key: ['part', 'id'] } }),
  'a large tenant': query('SELECT * FROM shared WHERE tenant = ?', ofTenant(1)),
  'a late tenant': query('SELECT * FROM shared WHERE tenant = ?', ofTenant(3)),
  'a small tenant, with no entry': query('SELECT * FROM shared WHERE tenant = ?', {
    ...ofTenant(2, { indexes: [] }),
    isSmall: true,
  }),
  'partial and NOCASE indexes': query('SELECT * FROM partial WHERE gone = 0'),
  'a to-one join': query('SELECT plain.*, label FROM plain JOIN owners ON owners.id = owner', { tables: 2 }),
  'a join of three': query(joined('plain'), { tables: 3 }),
  'a join of three, with a tenant': query(`${joined('shared')} WHERE tenant = ?`, {
    ...ofTenant(1),
    tables: 3,
  }),
  'a join with two small tables': query(
    'SELECT tracks.*, label, title FROM tracks JOIN albums ON albums.id = owner JOIN artists ON artists.id = artist',
    { tables: 3 },
  ),
  'a condition on another table, as the docs write it': query(
    'SELECT * FROM tracks WHERE (SELECT artist FROM albums WHERE albums.id = owner) IS NOT NULL',
    { tables: 2 },
  ),
  'a link table': query(LINKED, { ...ofTenant(1, { indexes: [] }), tables: 2 }),
  'a short list in a link table': query(LINKED, {
    ...ofTenant(2, { indexes: [] }),
    tables: 2,
    isSmall: true,
  }),
}
