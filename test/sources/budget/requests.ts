// Random requests for the schemas beside this file, each with the SQL that means the same.

const quoted = (value) => (typeof value === 'string' ? `'${value}'` : value)
const SIGNS = { eq: '=', ne: '<>', gt: '>', gte: '>=', lt: '<', lte: '<=' }

const compare = (field, op, value) => [`${field}[${op}]=${value}`, `${field} ${SIGNS[op]} ${quoted(value)}`]
const among = (field, values) => [`${field}=in.(${values})`, `${field} IN (${values.map(quoted)})`]

const KINDS = ['a', 'a', 'b', 'c', 'rare', 'none', 'A']
const NAMES = ['n5', 'n5', 'n1', 'n9', 'N62', 'a', 'z']
const SCORES = [500, 500, 2, 998, -1]
const RANGES = ['gt', 'gte', 'lt', 'lte']

/** A row is written every 20 minutes. */
function date(r, rows) {
  const op = r.pick(RANGES)
  const time = new Date(Date.UTC(2026, 0, 1) + r.int(rows) * 1_200_000).toISOString()
  return [`at[${op}]=${time}`, `at ${SIGNS[op]} datetime('${time}')`]
}

const CONDITIONS = [
  (r) => compare('kind', 'eq', r.pick(KINDS)),
  (r) => compare('kind', 'eq', r.pick(KINDS)),
  (r) =>
    among(
      'kind',
      r.list(2 + r.int(3), () => r.pick(KINDS)),
    ),
  (r) => among('kind', [...KINDS.slice(1, -1), ...r.list(r.pick([5, 200]), (n) => `k${n}`)]),
  (r) => compare('name', r.pick([...RANGES, 'eq', 'ne']), r.pick(NAMES)),
  (r) => compare('score', r.pick([...RANGES, 'eq', 'ne']), r.pick(SCORES)),
  (r) => among('score', [r.pick(SCORES), r.int(999), r.int(999)]),
  (r) =>
    among(
      'score',
      r.list(r.pick([12, 60]), () => r.int(999)),
    ),
  (r) => compare('kind', r.pick(RANGES), r.pick(KINDS)),
  (r, { rows }) => date(r, rows),
  (r, { rows, keyOf }) => compare('id', r.pick(RANGES), keyOf(r.int(rows))),
  (r, { rows, keyOf }) =>
    among(
      'id',
      r.list(r.pick([1, 5, 90, 700]), () => keyOf(10 * r.int(rows / 20))),
    ),
  (r) =>
    r.pick([
      ['score=is.null', 'score IS NULL'],
      ['kind=is.null', 'kind IS NULL'],
      ['score=not.is.null', 'score IS NOT NULL'],
    ]),
  () => ['kind=not.in.(a,b,x)', "kind NOT IN ('a', 'b', 'x')"],
  (r) => r.pick(['5', '77', '1234', 'zz'].map((text) => [`q=${text}`, `name LIKE '%${text}%'`])),
  () => ['or=(kind.eq.rare,score.eq.2)', "(kind = 'rare' OR score = 2)"],
]

const SORTS = ['id', 'name', 'name', 'name', 'score', 'at', 'kind,name', 'name,-score', 'score.nullslast']

export function requestOf(r, { rows, keyOf, options }) {
  // Two values of one field would be read as a list.
  const conditions = new Map(
    r
      .list(r.pick([0, 1, 1, 1, 2, 2, 3]), () => r.pick(CONDITIONS)(r, { rows, keyOf }))
      .map((one) => [/^\w+/.exec(one[0])[0], one]),
  )
  const isReversed = r.chance(50)
  const keys = [options.key].flat()
  // The order of ties is not known beforehand where the filter fixes the sort's field.
  const isOpen = (sort) =>
    !/\[eq]|=is.null|=in.\((.*?)(,\1)*\)/.test(conditions.get(/\w+/.exec(sort)[0])?.[0])
  const terms = r
    .pick(SORTS.filter(isOpen))
    .replace(/^id$/, `${keys}`)
    .split(',')
    .map((term) => {
      const [, minus, field, nulls] = /(-?)(\w+)(.*)/.exec(term)
      return { field, direction: !minus === isReversed ? 'desc' : 'asc', nulls }
    })
  const tie = terms.every(({ direction }) => direction === 'desc') ? 'desc' : 'asc'
  return {
    filter: [...conditions.values()].map(([param]) => param).join('&'),
    sort: `order=${terms.map(({ field, direction, nulls }) => `${field}.${direction}${nulls}`)}`,
    where: [...conditions.values()].map(([, sql]) => sql).join(' AND ') || 'TRUE',
    order: [
      ...terms.map(({ field, direction, nulls }) => `${field} ${direction}${nulls && ' NULLS LAST'}`),
      ...keys.map((key) => `${key} ${tie}`),
    ].join(', '),
  }
}
