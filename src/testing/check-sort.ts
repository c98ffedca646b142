import type { Sort } from '../contract/page.ts'
import { isMissing, valueAt } from '../sources/field.ts'
import { checkPages, cursorFault } from './check-pages.ts'
import type { Collection } from './collection.ts'
import { findDisorder } from './disorder.ts'
import { shortened, without } from './identity.ts'
import { Problem, tooFewValues } from './problem.ts'
import type { Reading } from './read-all.ts'
import { readAll } from './read-all.ts'
import { isShown, looseTextOf, textOf, valuesOf } from './values.ts'

const sortFault = (field: string): string =>
  `The handler ignores the sort by "${field}" or its direction, or sorts by something else, such as a number's text.`

function demandSameItems({ list, items, usedCursors }: Reading, all: Collection, field: string): void {
  const [lost] = without(all.items, items, all.nameOf)
  const [added] = without(items, all.items, all.nameOf)
  if (lost === undefined && added === undefined) return
  const odd = lost ?? added
  const effect = `${lost === undefined ? 'adds or repeats' : 'loses'} ${shortened(all.nameOf(odd))}`
  if (usedCursors) throw new Problem(list.request, effect, cursorFault(odd, odd, field))
  const cause = isMissing(valueAt(odd, field))
    ? 'That item has no value for it, so the sort may use an inner join.'
    : 'A join for the sort may repeat rows, or the order may not end in a key.'
  throw new Problem(
    list.request,
    effect,
    `A sort by "${field}" must not change which items there are. ${cause}`,
  )
}

function demandOrder({ list, items }: Reading, all: Collection, { field, direction }: Sort): void {
  const { fields, values } = all.endpoint.settings.filters ?? {}
  const pair = findDisorder(
    items.map((item) => valueAt(item, field)),
    { direction, type: fields?.[field], isListed: !!values?.has(field) },
  )
  if (!pair) return
  const [one, other] = pair.map((value) => shortened(textOf(value)))
  throw new Problem(list.request, `puts ${one} before ${other}`, sortFault(field))
}

/** The two directions gave one order. That is a fault only if the items differ in the field. */
function sameBothWays({ list }: Reading, all: Collection, field: string): Problem {
  const effect = 'gives the same order as the ascending sort'
  if (!isShown(all.items, field))
    return new Problem(
      list.request,
      effect,
      `No item has a field "${field}", so its name may be misspelt. If it is left out on purpose, the handler ignores the sort, or all rows have one value.`,
    )
  return new Problem(list.request, effect, sortFault(field))
}

export async function checkSort(all: Collection, field: string): Promise<void> {
  const readings: Reading[] = []
  for (const direction of ['asc', 'desc'] as const) {
    await all.attempt(async () => {
      const reading = await readAll(all.endpoint.list({ sort: { field, direction } }))
      demandSameItems(reading, all, field)
      demandOrder(reading, all, { field, direction })
      readings.push(reading)
      await checkPages(reading, all.nameOf, all.attempt)
    })
  }
  const [up, down] = readings
  if (!up || !down || all.endpoint.narrowed.includes(field)) return
  if (isShown(all.items, field) && new Set(valuesOf(all.items, field).map(looseTextOf)).size < 2)
    throw tooFewValues(up.list.request, field)
  if (`${up.items.map(all.nameOf)}` === `${down.items.map(all.nameOf)}`) throw sameBothWays(down, all, field)
}
