import { demand } from '../../contract/demand.ts'
import { noCursors, PaginationError } from '../../contract/error.ts'
import type { Logic } from '../../contract/filter.ts'
import type { Page, PageResult, Sort } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { valueAt } from '../field.ts'
import { filteredFields } from '../filter/filtered-fields.ts'
import { readLandmark } from '../keyset/landmark.ts'
import { keyColumns } from '../keyset/order.ts'
import { cursorExpired } from '../keyset/position.ts'
import { orderFor, pageStore } from '../store/from-store.ts'
import type { Known, StoreQuery } from '../store/store.ts'
import { warnOnce } from '../warn-once.ts'
import { asServed } from './as-served.ts'
import { blame } from './blame.ts'
import { hasFewValues } from './enum-order.ts'
import type { Extended, OwnQuery } from './extensions.ts'
import { inspectExtensions } from './extensions.ts'
import type { Model } from './model.ts'
import { clientOmits, pathOf } from './model.ts'
import type { Where } from './narrow.ts'
import type { Selection } from './query.ts'
import { cannotPlaceNulls, toSort, withField, without, withSelection } from './query.ts'
import { readAgain } from './read-again.ts'
import type { Reader } from './reader.ts'
import { toReader } from './reader.ts'
import type { Field } from './schema.ts'
import type { FindFirst } from './sqlite-dates.ts'
import { demandComparableDates } from './sqlite-dates.ts'
import { fits } from './values.ts'

interface ModelOptions {
  query: object
  key: string | readonly string[]
  orderBy: readonly Sort[] | undefined
  count: boolean
}

/** The selection with these fields too, and the paths that must be taken out of the items again. */
function withFields(
  model: Model,
  given: Selection,
  fields: readonly string[],
): { selection: Selection; added: string[][] } {
  let selection = given
  const added: string[][] = []
  for (const field of fields) {
    const [wider, path] = withField(selection, field.split('.'), clientOmits(model, pathOf(model, field)))
    selection = wider
    if (path) added.push(path)
  }
  return { selection, added }
}

/** A page takes several queries. An extension's cache would give the answer to one of them for all. */
function withoutCacheKey(args: Record<string, unknown>): Selection {
  const hasKey = ([name, value]: [string, unknown]): boolean =>
    /cache/i.test(name) && (typeof value === 'string' || 'key' in Object(value))
  const entries = Object.entries(args)
  if (entries.some(hasKey))
    warnOnce("a Prisma query's cache key is ignored, since a page takes several queries.")
  return Object.fromEntries(entries.filter((entry) => !hasKey(entry)))
}

function splitQuery(query: object): OwnQuery {
  const { where, orderBy, take, skip, cursor, distinct, ...rest } = query as Record<string, unknown>
  const given = withoutCacheKey(rest)
  for (const [name, value] of Object.entries({ take, skip, cursor, distinct }))
    demand(value === undefined, `the ${name} of query`, 'left out, since paging chooses the rows', value)
  if (where === undefined) return { own: undefined, ownOrder: orderBy, given }
  // Copying anything else would give an empty condition, which every row passes.
  const isObject = Object.prototype.toString.call(where) === '[object Object]'
  demand(isObject, 'the where of query', 'an object of conditions', where)
  // Prisma reads inherited conditions too.
  const own: Where = {}
  for (const name in where as Where) own[name] = (where as Where)[name]
  return { own, ownOrder: orderBy, given }
}

/** Gives a function that throws if the stored dates would give some tests the wrong rows. */
function dateCheck(
  model: Model,
  reader: Reader,
  given: Selection,
): (tests: readonly Logic[]) => Promise<void> {
  if (model.schema.provider !== 'sqlite') return async () => {}
  const first: FindFirst = async (field, tests, direction) => {
    const part = { orderBy: direction ? [{ field, direction }] : [], limit: 1 }
    const { selection } = withFields(model, given, [field])
    return (await reader.find(selection, await reader.conditionsOf(tests), part))[0]
  }
  return (tests) => demandComparableDates(first, tests)
}

/** Prisma places no NULLs of a required field, but there are some if row-level security hides a related row. */
async function checkNulls(
  model: Model,
  reader: Reader,
  given: Selection,
  terms: readonly Sort[],
): Promise<void> {
  for (const { field, nulls } of terms) {
    const path = pathOf(model, field)
    if (!nulls || path.field.isOptional || path.relations.length === 0) continue
    const isMissing = await reader.conditionsOf([{ field, op: 'isNull', value: true }])
    if ((await reader.find(given, isMissing, { limit: 1 })).length > 0) throw cannotPlaceNulls(field)
  }
}

const isUnseekable = ({ type }: Field): boolean => /^(?:Bytes|Json)$/.test(type)

/** Prisma cannot seek by bytes or JSON, or by what an extension has made of a field. Offsets still lead on. */
function withUsableCursors(
  model: Model,
  terms: readonly Sort[],
  { needsOffsets }: Extended,
  result: PageResult,
): PageResult {
  const { next: _next, prev: _prev, readsLast: _readsLast, ...byOffset } = result
  const canSeek = (item: unknown): boolean =>
    terms.every(({ field }) => {
      const [value, declared] = [valueAt(item, field), pathOf(model, field).field]
      return value == null ? !isUnseekable(declared) : fits(model.schema, declared, value)
    })
  return !needsOffsets && canSeek(result.items[0]) && canSeek(result.items.at(-1)) ? result : byOffset
}

export async function pageModel(
  model: Model,
  page: Page,
  { query, key, orderBy: givenOrder, count }: ModelOptions,
): Promise<PageResult> {
  const ownQuery = splitQuery(query)
  const { own, ownOrder, given } = ownQuery
  const orderBy = givenOrder ?? toSort(ownOrder)
  const { terms } = orderFor(page, { key, orderBy })
  const fields = terms.map(({ field }) => field)
  for (const field of fields)
    demand(!model.lists.includes(field), 'a field of the order', 'a single value', field)
  const extended = await inspectExtensions(model, ownQuery, terms, page.offset)
  const landmark = readLandmark(page.cursor, keyColumns(key).length)
  if (landmark && (extended.needsOffsets || fields.some((field) => isUnseekable(pathOf(model, field).field))))
    throw noCursors(page.cursor as string)
  if (page.cursor && extended.narrowsCursors) throw cursorExpired()
  // Offsets need only the key.
  const needed = extended.needsOffsets && !page.cursor ? [key].flat() : fields
  // An extension may leave alone a selection that we have changed. So we add to what it makes of the user's own.
  const { selection: wider, added } = withFields(model, extended.selection, needed)
  const selection = added.length > 0 ? withSelection(given, wider) : given
  const reader = toReader(model, own, given, [...filteredFields(page), ...fields], extended)
  const served = (tests: readonly Logic[]): Logic[] => asServed(tests, (field) => pathOf(model, field).field)
  const tests = served([...(page.filter ?? []), ...(page.logic ?? [])])
  const filter = await reader.conditionsOf(tests)
  const checkDates = dateCheck(model, reader, given)

  async function find({ where, ...part }: StoreQuery): Promise<unknown[]> {
    // The client's filter is not among these, so a value that does not fit came from its cursor.
    const range = await reader.conditionsOf(where).catch((error: unknown) => {
      throw error instanceof PaginationError && error.code === 'invalid_filter' ? invalidCursor() : error
    })
    return reader.find(selection, [...filter, ...range], part)
  }
  async function toItems(rows: readonly unknown[]): Promise<unknown[]> {
    if (!extended.seesRows || added.length === 0) return rows.map((row) => added.reduce(without, row))
    const isSqlite = model.schema.provider === 'sqlite'
    return readAgain(reader, given, rows, { key: keyColumns(key), orderBy: terms, isSqlite })
  }
  const store = { key, orderBy, find, count: count ? () => reader.count(filter) : undefined }
  const known: Known = {
    hasManyTies: hasFewValues(model.schema, pathOf(model, fields[0] as string).field),
    hasTypedFields: true,
    fillsPages: model.isPlain,
    checkValues: (equalities) => checkDates(served(equalities)),
  }
  try {
    await checkDates(tests)
    await checkNulls(model, reader, given, terms)
    const found = await pageStore({ ...page, filter: [], logic: [] }, store, known)
    const result = page.cursor ? found : withUsableCursors(model, terms, extended, found)
    return { ...result, items: await toItems(result.items) }
  } catch (error) {
    throw await blame(error, tests, () => reader.find(given, [], { limit: 1 }))
  }
}
