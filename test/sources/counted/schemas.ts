// Random tables, and random writes to them. Everything is SQL text, so a failure can be replayed by hand.

const BIG = ['9007199254740992', '9007199254740993', '9223372036854775806', '-9223372036854775807']
const MIXED = [
  'NULL',
  'NULL',
  '0',
  '1',
  '1.0',
  '2.5',
  "'1'",
  "''",
  "'a'",
  "'A'",
  "'a '",
  "'b'",
  "'é'",
  "x''",
  "x'00'",
  '9e999',
  ...BIG,
]
const TYPES = ['', 'TEXT', 'TEXT COLLATE NOCASE', 'COLLATE RTRIM', 'INTEGER', 'REAL', 'NUMERIC']

const KEYS = [
  { id: 'INTEGER PRIMARY KEY', value: (r) => (r.chance(8) ? r.pick(BIG.slice(0, 2)) : r.int(150) - 20) },
  {
    id: 'INTEGER PRIMARY KEY ON CONFLICT REPLACE AUTOINCREMENT',
    value: (r) => (r.chance(30) ? 'NULL' : r.int(150)),
  },
  { id: 'TEXT PRIMARY KEY', value: (r) => (r.chance(4) ? 'NULL' : `'k${r.int(150)}'`) },
  {
    id: 'TEXT COLLATE NOCASE PRIMARY KEY',
    end: 'WITHOUT ROWID',
    value: (r) => `'${r.pick('kK')}${r.int(150)}'`,
  },
  { id: 'NOT NULL UNIQUE', value: (r) => (r.chance(30) ? r.pick(MIXED) : r.int(150)) },
  { id: 'INTEGER', two: ', PRIMARY KEY (id, part)', end: 'WITHOUT ROWID', value: (r) => r.int(50) },
]

const UNIQUES = [
  '(u)',
  '(u COLLATE NOCASE DESC)',
  '(g, u)',
  '(u) WHERE t > 0',
  "(lower(u) /* , */, coalesce(t, ')'))\n WHERE -- live\n note IS NULL",
  '(made)',
]

export function schemaOf(r) {
  const kind = r.pick(KEYS)
  const key = kind.two ? ['id', 'part'] : ['id']
  const same = (row) => key.map((name) => `${name} = ${row}.${name}`).join(' AND ')
  const action = r.pick(['CASCADE', 'SET NULL'])
  const indexes = [
    {},
    { orderBy: ['s'] },
    { where: ['g'], orderBy: ['s', 't'] },
    { where: ['g', 'parent'] },
  ].filter((_, at) => at === 1 || r.chance(50))
  const triggers = [
    `AFTER UPDATE OF note, u ON items BEGIN UPDATE items SET s = length(NEW.u) WHERE ${same('NEW')}; END`,
    `AFTER INSERT ON items WHEN NEW.t = 1 BEGIN UPDATE items SET g = 'b', s = NEW.part WHERE ${same('NEW')}; END`,
    'AFTER INSERT ON items WHEN NEW.t = 2 BEGIN DELETE FROM items WHERE u > NEW.u AND part = NEW.part AND t = 0; END',
    'AFTER DELETE ON items BEGIN UPDATE items SET s = OLD.s WHERE parent = OLD.parent AND t = 1; END',
    `AFTER INSERT ON items WHEN NEW.note = 'gone' BEGIN DELETE FROM items WHERE ${same('NEW')}; END`,
    'BEFORE INSERT ON items WHEN NEW.t = 0 BEGIN UPDATE items SET s = NEW.part WHERE u = NEW.u; END',
    "BEFORE INSERT ON items WHEN NEW.note = 'skip' BEGIN SELECT RAISE(IGNORE); END",
  ]
    .map((body, at) => `CREATE TRIGGER own${at} ${body}`)
    .filter(() => r.chance(20))
  const uniques = UNIQUES.filter(() => r.chance(25))
  // With both of these, a NULL makes the counts give up, which has a test of its own.
  const required = !uniques.includes('(made)') && r.chance(50)
  // SQLite runs the newest trigger first, so some are made before ours and some after.
  const early = r.int(triggers.length + 1)
  return {
    kind,
    key,
    indexes,
    later: triggers.slice(early),
    statements: [
      'CREATE TABLE parents (id INTEGER PRIMARY KEY)',
      'INSERT INTO parents VALUES (0), (1), (2), (3)',
      `CREATE TABLE items (id ${kind.id}, part INTEGER NOT NULL DEFAULT 0, g ${r.pick(TYPES)}, s ${r.pick(TYPES)}, t INTEGER, ` +
        `u TEXT ${required ? "NOT NULL DEFAULT 'u1'" : ''}, note, parent REFERENCES parents ON DELETE ${action} ON UPDATE CASCADE, ` +
        `made AS (u || part) ${r.pick(['VIRTUAL', 'STORED'])}${kind.two ?? ''}) ${kind.end ?? ''}`,
      ...uniques.map((on, at) => `CREATE UNIQUE INDEX unique${at} ON items ${on}`),
      ...indexes.map(
        ({ where = [], orderBy = [] }, at) =>
          `CREATE INDEX index${at} ON items (${[...where, ...orderBy, ...key]})`,
      ),
      ...triggers.slice(0, early),
    ],
  }
}

/** Gives a function that makes the statements of one transaction. */
export function writer(r, { kind, key }) {
  const values = {
    id: () => kind.value(r),
    part: () => r.int(3),
    g: () => r.pick(['NULL', "'a'", "'a'", "'a'", "'A'", "'b'", '1']),
    s: () => (r.chance(40) ? '1' : r.pick(MIXED)),
    t: () => r.pick(['NULL', 0, 1, 2, 3]),
    u: () => (r.chance(10) ? 'NULL' : `'${r.pick('uU')}${r.int(120)}'`),
    note: () => r.pick(['NULL', 'NULL', 'NULL', "'x'", "'gone'", "'skip'"]),
    parent: () => `(SELECT id FROM parents LIMIT 1 OFFSET ${r.int(5)})`,
  }
  const names = Object.keys(values)
  const rows = () => r.list(r.pick([1, 1, 3, 25]), () => `(${names.map((name) => values[name]())})`)
  const or = () => r.pick(['', 'OR IGNORE', 'OR IGNORE', 'OR REPLACE', 'OR REPLACE', 'OR REPLACE', 'OR FAIL'])
  const set = () =>
    [...new Set(r.list(1 + r.int(2), () => r.pick(names)))].map((name) => `${name} = ${values[name]()}`)
  const one = () => `(${key}) = (SELECT ${key} FROM items LIMIT 1 OFFSET ${r.int(40)})`
  const some = () =>
    r.pick([
      one,
      one,
      one,
      () => `s IS ${values.s()} AND t = ${r.int(4)}`,
      () => `g IS ${values.g()} AND part = ${r.int(3)}`,
    ])()
  const insert = () => `INSERT ${or()} INTO items (${names}) VALUES ${rows()}`
  const update = () => `UPDATE ${or()} items SET ${set()} WHERE ${some()}`
  const often = [
    insert,
    insert,
    insert,
    update,
    update,
    () =>
      `INSERT INTO items (${names}) VALUES ${rows()} ON CONFLICT (${key}) DO UPDATE SET s = excluded.s, g = excluded.g ON CONFLICT DO NOTHING`,
    () => `DELETE FROM items WHERE ${some()}`,
  ]
  const seldom = [
    () => `UPDATE ${or()} items SET s = t, t = part, g = s`,
    () => `UPDATE OR REPLACE items SET u = 'u' || (substr(u, 2) + 1) WHERE part = ${r.int(3)}`,
    () => `UPDATE ${or()} items SET id = id + 1 WHERE id < 200 AND part = ${r.int(3)}`,
    () =>
      `REPLACE INTO items (${names}) SELECT id, part, g, t, t, u, note, parent FROM items WHERE part = ${r.int(3)}`,
    () =>
      `REPLACE INTO items (_rowid_, ${names}) VALUES (${r.int(60)}, ${names.map((name) => values[name]())})`,
    () => `REPLACE INTO parents VALUES (${r.int(5)})`,
    () => `DELETE FROM parents WHERE id = ${r.int(5)}`,
    () => `UPDATE OR IGNORE parents SET id = ${r.int(5)} WHERE id = ${r.int(5)}`,
    () => `DELETE FROM items WHERE s ${r.pick(['<', '>'])} ${values.s()}`,
    () => r.pick(['DELETE FROM items', 'DELETE FROM items WHERE part > 0']),
  ]
  const statement = () => r.pick(r.chance(85) ? often : seldom)()
  return () =>
    r.chance(8) ? [statement(), statement(), "INSERT INTO parents VALUES ('rolled back')"] : [statement()]
}
