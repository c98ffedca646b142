// Random trees of and, or and not, spelt in each vocabulary and judged by a plain evaluator under its own rules.
import { expect } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { get, walk } from '../support/http.ts'
import { random } from '../support/random.ts'

const TESTS = {
  eq: (stored, [value]) => stored === value,
  ne: (stored, [value]) => stored !== value,
  lt: (stored, [value]) => stored < value,
  gte: (stored, [value]) => stored >= value,
  in: (stored, values) => values.includes(stored),
  has: (stored, [value]) => stored.toLowerCase().includes(value.toLowerCase()),
  lacks: (stored, values) => !TESTS.has(stored, values),
}

/** True, false, or null for unknown. `onNull` says what a test makes of a missing value. */
function evaluate(tree, row, onNull) {
  const results = tree.of?.map((part) => evaluate(part, row, onNull))
  if (tree.op === 'not') return results[0] === null ? null : !results[0]
  if (results) {
    const decisive = tree.op === 'or'
    if (results.includes(decisive)) return decisive
    return results.includes(null) ? null : !decisive
  }
  const stored = row[tree.field]
  if (tree.op === 'null') return stored === null
  return stored === null ? onNull(tree.op) : TESTS[tree.op](stored, tree.values)
}

function toOData({ op, of, field, values }) {
  if (op === 'not') return `not (${toOData(of[0])})`
  if (of) return `(${of.map(toOData).join(` ${op} `)})`
  const texts = values.map((value) =>
    typeof value === 'string' ? `'${value.replaceAll("'", "''")}'` : value,
  )
  const special = {
    null: `${field} eq null`,
    in: `${field} in (${texts})`,
    has: `contains(tolower(${field}),${texts[0]})`,
    lacks: `(indexof(${field},${texts[0]}) eq -1 and ${field} ne null)`,
  }
  return special[op] ?? `${field} ${op.replace('gte', 'ge')} ${texts[0]}`
}

function toPostgrest({ op, of, field, values }, negated = false) {
  if (op === 'not') return toPostgrest(of[0], !negated)
  const not = negated !== (op === 'lacks') ? 'not.' : ''
  if (of) return `${not}${op}(${of.map((part) => toPostgrest(part))})`
  const texts = values.map((value) => JSON.stringify(`${value}`))
  const pattern = `ilike.${JSON.stringify(`*${values[0]}*`)}`
  const special = { null: 'is.null', in: `in.(${texts})`, has: pattern, lacks: pattern }
  return `${field}.${not}${special[op] ?? `${op.replace('ne', 'neq')}.${texts[0]}`}`
}

function toJson({ op, of, field, values }) {
  if (op === 'not') return { $not: toJson(of[0]) }
  if (of) return { [`$${op}`]: of.map(toJson) }
  if (op === 'lacks') return { $not: toJson({ op: 'has', field, values }) }
  const special = { null: { $null: true }, in: { $in: values }, has: { $contains: values[0] } }
  return { [field]: special[op] ?? { [`$${op}`]: values[0] } }
}

const toBrackets = (name, value) =>
  typeof value === 'object'
    ? Object.entries(value).flatMap(([key, inner]) => toBrackets(`${name}[${key}]`, inner))
    : [[name, value]]

const unknown = () => null
const VOCABULARIES = [
  [(tree) => ({ $filter: toOData(tree) }), (op) => op === 'ne'],
  [(tree) => ({ and: `(${toPostgrest(tree)})` }), unknown],
  [(tree) => ({ filter: JSON.stringify(toJson(tree)) }), unknown],
  [(tree) => toBrackets('filters', { $and: [toJson(tree)] }), unknown],
]

function treeOf(r, choices, depth) {
  if (depth > 0 && r.chance(25)) return { op: 'not', of: [treeOf(r, choices, depth)] }
  if (depth > 0 && r.chance(75))
    return { op: r.pick(['and', 'or', 'or']), of: r.list(2 + r.int(2), () => treeOf(r, choices, depth - 1)) }
  const field = r.pick(Object.keys(choices))
  const own = typeof choices[field][0] === 'string' ? ['has', 'lacks'] : ['lt', 'gte']
  const op = r.pick(['eq', 'ne', 'in', 'null', ...own])
  return { op, field, values: r.list(op === 'in' ? 1 + r.int(3) : 1, () => r.pick(choices[field])) }
}

/** A random filter: its query parameters, and whether a row passes it. */
export function filterOf(r, choices, vocabulary = r.int(VOCABULARIES.length)) {
  const tree = treeOf(r, choices, 2)
  const [spell, onNull] = VOCABULARIES[vocabulary % VOCABULARIES.length]
  return { params: new URLSearchParams(spell(tree)), passes: (row) => evaluate(tree, row, onNull) }
}

/** `read(page)` pages `rows`, by id, out of a larger table. `choices` has the values to ask for in each field. */
export async function expectLogic(read, rows, choices, runs) {
  const r = random(2)
  const fields = Object.fromEntries(Object.entries(choices).map(([field, [value]]) => [field, typeof value]))
  const app = withPagination((_, page) => read(page), { filters: filters(fields, { logic: true }) })
  let narrowed = 0
  for (let run = 0; run < runs; run++) {
    const { params, passes } = filterOf(r, choices, run)
    const expected = rows.filter(passes).map(({ id }) => id)
    const path = `/?${params}&limit=${Math.ceil(rows.length * 0.6)}`
    const total = (await get(app, path)).headers.get('x-total-count')
    const ids = (await walk(app, path)).flat().map(({ id }) => Number(id))
    expect({ ids, total }, decodeURIComponent(path)).toEqual({ ids: expected, total: `${expected.length}` })
    if (expected.length > 0 && expected.length < rows.length) narrowed++
  }
  expect(narrowed).toBeGreaterThan(runs / 2)
}
