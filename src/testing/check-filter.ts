import type { Clause } from '../contract/clause.ts'
import { PaginationError } from '../contract/error.ts'
import type { Condition } from '../contract/filter.ts'
import { leavesOf } from '../contract/tree.ts'
import type { Filters } from '../core/options.ts'
import { matcher } from '../sources/array/matcher.ts'
import { checkPages } from './check-pages.ts'
import type { Collection } from './collection.ts'
import type { List } from './endpoint.ts'
import { filtersToTry } from './filters-to-try.ts'
import { shortened, without } from './identity.ts'
import { Problem, tooFewValues } from './problem.ts'
import { demandTotal, readAll } from './read-all.ts'
import { isShown, looseTextOf, valuesOf } from './values.ts'
import type { View } from './view.ts'

/** Gives a test of whether it depends on the database's collation if a stored value passes a condition. */
function upToCollation({ op, value }: Condition): (stored: unknown) => boolean {
  const sent = [value].flat().filter((one) => typeof one === 'string')
  const loose = sent.map(looseTextOf)
  if (sent.length === 0) return () => false
  if (/^[lg]te?$/.test(op)) return (stored) => stored !== value
  if (/^(?:eq|ne|in)$/.test(op))
    return (stored) => !sent.includes(stored as string) && loose.includes(looseTextOf(stored))
  // A `char(n)` is served with spaces at its end, and is matched without them.
  const isPadded = (text: string): boolean => op === 'endsWith' && text !== text.trimEnd()
  return (stored) =>
    isPadded(`${stored}`) || (/[^ -~]/.test(`${stored}${value}`) && !`${stored}`.includes(`${value}`))
}

function listOf({ endpoint }: Collection, view: View, field: string): List {
  try {
    return endpoint.list(view)
  } catch (error) {
    if (!(error instanceof PaginationError)) throw error
    const effect = `has a value that a filter refuses with "${error.detail}"`
    throw new Problem(
      endpoint.list().request,
      effect,
      `The declared type of "${field}" does not fit the items.`,
    )
  }
}

/** The items that pass must be those that would in an array. With `walks`, so must the small pages of them. */
async function checkOne(all: Collection, field: string, view: View, walks: boolean): Promise<void> {
  const list = listOf(all, view, field)
  const reading = await readAll(list)
  const passes = matcher(list.tests)
  const doubts = (leavesOf(list.tests) as Condition[]).map(upToCollation)
  const isInDoubt = (item: unknown): boolean =>
    valuesOf([item], field).some((stored) => doubts.some((doubt) => doubt(stored)))
  const wanted = all.items.filter((item) => passes(item) && !isInDoubt(item))
  const allowed = all.items.filter((item) => passes(item) || isInDoubt(item))
  const [added] = without(reading.items, allowed, all.nameOf)
  const [lost] = without(wanted, reading.items, all.nameOf)
  const reason = `The handler ignores or misreads a filter on "${field}", or the items show another value than is stored.`
  const name = shortened(all.nameOf(added ?? lost))
  if (added !== undefined) throw new Problem(list.request, `gives ${name}, which does not pass`, reason)
  if (lost !== undefined) throw new Problem(list.request, `lacks ${name}, which passes`, reason)
  demandTotal(reading.first, reading)
  if (walks) await checkPages(reading, all.nameOf, all.attempt)
}

/** The items do not show the field. But each has a value for it or none, and some must have one. */
async function checkHidden({ endpoint, items }: Collection, field: string): Promise<void> {
  const read = (op: 'isNull' | 'notNull'): ReturnType<typeof readAll> =>
    readAll(endpoint.list({ filter: [{ field, op, values: [] }] }))
  const [present, missing] = [await read('notNull'), await read('isNull')]
  const { request } = present.list
  if (present.items.length === 0)
    throw new Problem(
      request,
      'finds nothing',
      `No item has a field "${field}", so its name may be misspelt.`,
    )
  if (present.items.length + missing.items.length !== items.length)
    throw new Problem(
      request,
      `gives ${present.items.length} of ${items.length} items, and its opposite gives ${missing.items.length}`,
      `The handler ignores or misreads a filter on "${field}".`,
    )
}

/** A list cannot be sorted by, so one that the source does not apply has been declared in vain. */
async function checkApplied({ endpoint }: Collection, field: string): Promise<void> {
  const list = endpoint.list({ filter: [{ field, op: 'notNull', values: [] }] })
  await list.ask({ limit: 1 }).catch((error: unknown) => {
    if (!(error instanceof PaginationError) || error.code !== 'invalid_filter') throw error
    throw new Problem(list.request, `is refused with "${error.detail}"`, `No filter on "${field}" can work.`)
  })
}

export async function checkFilter(all: Collection, field: string, filters: Filters): Promise<void> {
  if (filters.fields[field]?.endsWith('[]')) await checkApplied(all, field)
  if (!isShown(all.items, field)) return checkHidden(all, field)
  const tried = filtersToTry(all.items, field, filters, all.endpoint.hasLogic)
  for (const filter of tried)
    await all.attempt(() => checkOne(all, field, { filter }, filter[0]?.op === 'ne'))
  const [sortable] = all.endpoint.settings.sortable ?? []
  const sort = sortable && ({ field: sortable, direction: 'desc' } as const)
  if (sort) await all.attempt(() => checkOne(all, field, { filter: tried[0] as Clause, sort }, false))
  if (valuesOf(all.items, field).length === 0) throw tooFewValues(all.endpoint.list().request, field)
}
