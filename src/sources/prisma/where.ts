// Conditions as Prisma's `where`.

import type { Comparison, Condition, FilterValue, Logic, TextTest } from '../../contract/filter.ts'
import { invalidFilter } from '../../contract/filter.ts'
import type { Gathered } from '../filter/gather.ts'
import { gather } from '../filter/gather.ts'
import { hasFewValues, valuesInOrder } from './enum-order.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Where } from './narrow.ts'
import type { Field, Path, Schema } from './schema.ts'
import { isList } from './schema.ts'
import { checked, unfitValue } from './values.ts'

type Search = Extract<Condition, { op: 'search' }>
type Contains = { field: string; op: 'contains'; value: string }

/** Prisma calls these strings, but the database has no LIKE for them. */
const NOT_TEXT = /^(?:Uuid|Inet|Xml)$/

/** Prisma drops an empty `OR` that is inside another, and has no `in` for a boolean. */
function among({ name, type, isList }: Field, values: readonly unknown[], negated = false): Where {
  if (isList) return { [name]: { hasSome: values } }
  if (type !== 'Boolean') return { [name]: { [negated ? 'notIn' : 'in']: values } }
  const passing = [false, true].filter((value) => values.includes(value) !== negated)
  return passing.length > 0
    ? { OR: passing.map((value) => ({ [name]: value })) }
    : { AND: [{ [name]: true }, { [name]: false }] }
}

export const through = (relations: readonly Field[], where: Where): Where =>
  relations.reduceRight((inner, { name, isList }) => ({ [name]: { [isList ? 'some' : 'is']: inner } }), where)

/** No row passes this. */
export const impossible = ({ relations, field }: Path): Where => through(relations, among(field, []))

/** The field is null, or a relation on the way to it is. */
function endsInNull(path: Path): Where {
  const steps = [...path.relations, path.field]
  const nulls = steps.flatMap(({ name, isOptional }, at): Where[] =>
    isOptional ? [through(steps.slice(0, at), { [name]: null })] : [],
  )
  return nulls.length > 1 ? { OR: nulls } : (nulls[0] ?? impossible(path))
}

/**
 * The same, or a key points to a row that is not there, as under row-level security. But where an extension adds to
 * the conditions on a relation, every row that it leaves out would pass that `NOT`.
 */
function isNull(model: Model, field: string): Where {
  const path = pathOf(model, field)
  const looksForRow = path.relations.length > 0 && !model.rewritten?.includes(field)
  return looksForRow ? { NOT: isNotNull(path) } : endsInNull(path)
}

const isNotNull = ({ relations, field }: Path): Where =>
  through(relations, field.isOptional ? { [field.name]: { not: null } } : among(field, [], true))

async function compare(model: Model, path: Path, op: Comparison, given: FilterValue): Promise<Where> {
  const { field } = path
  const value = checked(model.schema, field, given)
  if (op === 'eq' || op === 'ne') return { [field.name]: { [op === 'eq' ? 'equals' : 'not']: value } }
  if (!hasFewValues(model.schema, field)) return { [field.name]: { [op]: value } }
  const all = await valuesInOrder(model, field)
  if (!all.includes(value)) throw unfitValue(field, given)
  const edge = all.indexOf(value) + Number(op === 'gt' || op === 'lte')
  return among(field, op.startsWith('g') ? all.slice(edge) : all.slice(0, edge))
}

/** Prisma puts the text into a LIKE pattern as it is. */
function match(
  { provider, isPostgres }: Schema,
  { name, type, nativeType = '' }: Field,
  { op, value, matchCase, wildcards }: TextTest,
): Where {
  const isSqlite = provider === 'sqlite'
  const letters = Array.from(value, (letter, at) =>
    wildcards?.includes(at) ? '_' : letter.replace(/[%_\\]/, isSqlite ? '$&' : '\\$&'),
  )
  if (type !== 'String' || NOT_TEXT.test(nativeType))
    throw invalidFilter(`${name} is not text, so it cannot be filtered by ${op}.`)
  // Elsewhere Prisma leaves the case to the database, which ignores it.
  if (matchCase && !isPostgres)
    throw invalidFilter(`This collection cannot match the letter case of ${name}.`)
  if (isSqlite && letters.some((letter, at) => /[%_]/.test(letter) && !wildcards?.includes(at)))
    throw invalidFilter(`This collection cannot look for % or _ in ${name}.`)
  const pattern = letters.join('')
  const mode = isPostgres && !matchCase ? { mode: 'insensitive' } : {}
  if (op !== 'eqIgnoreCase') return { [name]: { [op]: pattern, ...mode } }
  return { [name]: { startsWith: pattern, ...mode }, NOT: { [name]: { startsWith: `${pattern}_`, ...mode } } }
}

type ValueTest = Exclude<Gathered, { op: 'isNull' | 'search' }>

function testOf(model: Model, path: Path, test: ValueTest): Where | Promise<Where> {
  const { field } = path
  switch (test.op) {
    case 'in':
    case 'notIn':
      return among(
        field,
        test.value.map((value) => checked(model.schema, field, value)),
        test.op === 'notIn',
      )
    case 'contains':
    case 'startsWith':
    case 'endsWith':
    case 'eqIgnoreCase':
      return match(model.schema, field, test)
    default:
      return compare(model, path, test.op, test.value)
  }
}

const inEachField = ({ field, value }: Search): Contains[] =>
  field.map((name) => ({ field: name, op: 'contains', value }))

async function whereOfNot(model: Model, test: Extract<Logic, { op: 'not' }>['of']): Promise<Where> {
  if (test.op === 'search') {
    const lacks = (of: Contains): Logic => ({
      op: 'or',
      of: [
        { op: 'not', of },
        { field: of.field, op: 'isNull', value: true },
      ],
    })
    return allOf(model, inEachField(test).map(lacks))
  }
  const path = pathOf(model, test.field)
  if (!isList(path)) return through(path.relations, { NOT: match(model.schema, path.field, test) })
  return noEntry(path, await entryTest(model, path, test))
}

/** No entry passes. Prisma gives an empty list for a column that is NULL, which would fail the `NOT`. */
function noEntry({ relations, field }: Path, entry: Where): Where {
  const passing = field.isList ? { AND: [entry, { NOT: { [field.name]: { equals: null } } }] } : entry
  return { NOT: through(relations, passing) }
}

/** A scalar list can only be asked which values it has. */
function entryTest(model: Model, path: Path, test: ValueTest): Where | Promise<Where> {
  if (!path.field.isList) return testOf(model, path, test)
  if (test.op !== 'eq' && test.op !== 'in')
    throw invalidFilter(`${test.field} can be filtered only by whole values, and not by ${test.op}.`)
  return testOf(model, path, { field: test.field, op: 'in', value: [test.value].flat() })
}

async function whereOnList(model: Model, path: Path, test: Exclude<Gathered, Search>): Promise<Where> {
  // An item without entries has an empty list, which is not null.
  if (test.op === 'isNull') return test.value ? impossible(path) : noEntry(path, among(path.field, []))
  if (test.op !== 'ne' && test.op !== 'notIn')
    return through(path.relations, await entryTest(model, path, test))
  return noEntry(
    path,
    await entryTest(model, path, { field: test.field, op: 'in', value: [test.value].flat() }),
  )
}

async function whereOf(model: Model, test: Gathered | Logic): Promise<Where> {
  if (test.op === 'and') return allOf(model, test.of)
  if (test.op === 'or') return { OR: await Promise.all(test.of.map((one) => whereOf(model, one))) }
  if (test.op === 'not') return whereOfNot(model, test.of)
  if (test.op === 'search') return whereOf(model, { op: 'or', of: inEachField(test) })
  const path = pathOf(model, test.field)
  if (isList(path)) return whereOnList(model, path, test)
  if (test.op === 'isNull') return test.value ? isNull(model, test.field) : isNotNull(path)
  const where = through(path.relations, await testOf(model, path, test))
  return 'orNull' in test && test.orNull ? { OR: [where, isNull(model, test.field)] } : where
}

export async function allOf(model: Model, tests: readonly Logic[]): Promise<Where> {
  return { AND: await Promise.all(gather(tests).map((test) => whereOf(model, test))) }
}
