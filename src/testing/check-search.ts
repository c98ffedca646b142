// A full-text index has rules of its own, for stems, stop words and where a match may start. So a search need only
// find an item by one of its words, find nothing by a word that no item has, and stay inside the list.

import { checkPages } from './check-pages.ts'
import type { Collection } from './collection.ts'
import { shortened, without } from './identity.ts'
import { Problem } from './problem.ts'
import type { Reading } from './read-all.ts'
import { demandTotal, readAll } from './read-all.ts'
import { mostCommon, valuesOf } from './values.ts'

const NO_WORD = 'zqxjkwvq'
const MAX_WORDS = 3

const wordsOf = (item: unknown, field: string): string[] =>
  valuesOf([item], field).flatMap(
    (value) => (typeof value === 'string' && value.match(/[\p{L}\d]{3,12}/gu)) || [],
  )

async function search({ endpoint, items, nameOf }: Collection, text: string): Promise<Reading> {
  const reading = await readAll(endpoint.list({ filter: [{ field: '', op: 'search', values: [text] }] }))
  const [added] = without(reading.items, items, nameOf)
  if (added !== undefined)
    throw new Problem(
      reading.list.request,
      `gives ${shortened(nameOf(added))}, which the list does not have without a search`,
      "The search repeats an item, or replaces the query's own condition, such as a tenant's.",
    )
  demandTotal(reading.first, reading)
  return reading
}

async function findsByField(all: Collection, field: string): Promise<void> {
  const item = all.items.findLast((one) => wordsOf(one, field).length > 0)
  const name = all.nameOf(item)
  let request: string | undefined
  for (const word of wordsOf(item, field).slice(0, MAX_WORDS)) {
    const { items, list } = await search(all, word)
    if (items.map(all.nameOf).includes(name)) return
    request ??= list.request
  }
  if (request)
    throw new Problem(request, `lacks ${shortened(name)}`, `The search does not look in "${field}".`)
}

export async function checkSearch(all: Collection, fields: readonly string[]): Promise<void> {
  await all.attempt(async () => {
    const { items, list } = await search(all, NO_WORD)
    if (items.length > 0) throw new Problem(list.request, 'finds items', 'The handler ignores the search.')
  })
  for (const field of fields) {
    await all.attempt(() => findsByField(all, field))
    // A common word is the likeliest to fill several pages. A common letter also finds items of other tenants.
    const words = all.items.flatMap((item) => wordsOf(item, field))
    const [word, letter] = [mostCommon(words), mostCommon([...words.join('')])]
    if (word) await all.attempt(async () => checkPages(await search(all, word), all.nameOf, all.attempt))
    if (letter) await all.attempt(async () => void (await search(all, letter)))
  }
}
