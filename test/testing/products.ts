// A table with ties, NULLs and text that collations disagree about, and its declaration.
import { fields } from 'with-pagination/filters'
import { random } from '../support/random.ts'

const NAMES = [
  'anvil',
  'Anvil',
  'ANVIL',
  'Bolt',
  'bolt ',
  'Émery',
  'emery',
  'a-frame',
  'zip 10',
  'zip 9',
  '50%_off',
]
export const KINDS = ['tool', 'part', 'kit']

export function productsOf(count, seed = 1) {
  const r = random(seed)
  const orNull = (value) => (r.chance(20) ? null : value)
  const word = () => r.list(6, () => r.pick([...'abcdeABCDE_-1'])).join('')
  return r.list(count, (at) => ({
    id: at + 1,
    shop: at % 5 === 4 ? 2 : 1,
    name: r.pick(NAMES),
    code: word(),
    kind: KINDS[at % 3],
    price: orNull(r.int(count) / 10),
    stock: r.int(4),
    fragile: r.int(2),
    made: orNull(new Date(1.7e12 + r.int(count) * 3_600_000).toJSON()),
    note: orNull(`${r.pick(NAMES)} ${word()}`),
  }))
}

export const OPTIONS = fields(
  {
    id: 'number',
    shop: 'number',
    name: 'string',
    code: 'string',
    kind: KINDS,
    price: 'number',
    stock: 'number',
    fragile: 'boolean',
    made: 'date',
    note: 'string',
  },
  { search: ['name', 'note'], logic: true },
)

const literal = (value) => (typeof value === 'string' ? `'${value}'` : `${value}`)

export const insertOf = (rows) =>
  `INSERT INTO products VALUES ${rows.map((row) => `(${Object.values(row).map(literal)})`)}`

export const SQLITE_TABLE = `CREATE TABLE products (id INTEGER PRIMARY KEY, shop INTEGER, name TEXT COLLATE NOCASE,
  code TEXT, kind TEXT, price REAL, stock INTEGER, fragile INTEGER, made TEXT, note TEXT COLLATE RTRIM)`
