// What `last`, `at:` and `around:` must give on any source.
import { expect } from 'vitest'
import { pageOf } from '../orm/walks.ts'

async function follow(read, page, start, rel) {
  const pages = []
  for (let found = start; found[rel]; ) {
    found = await read(pageOf({ ...page, cursor: found[rel], wantsTotal: false }))
    pages.push(found.items)
  }
  return (rel === 'prev' ? pages.reverse() : pages).flat()
}

/** `all` is the list in its order, and `places` are the positions of the items to open it at. */
export async function expectPositions(read, all, page, places, keyOf = ({ id }) => id) {
  const { limit } = pageOf(page)
  const lastStart = Math.max(0, all.length - limit)
  const cases = places.flatMap((at) => [
    [`at:${keyOf(all[at])}`, at],
    [`around:${keyOf(all[at])}`, Math.min(Math.max(0, at - Math.floor((limit - 1) / 2)), lastStart)],
  ])
  for (const [cursor, start] of [['last', lastStart], ...cases]) {
    const found = await read(pageOf({ ...page, cursor }))
    const label = `${cursor} ${JSON.stringify(page)}`
    expect(found.items, label).toEqual(all.slice(start, start + limit))
    expect([!!found.prev, !!found.next, found.total], label).toEqual([
      start > 0,
      start + limit < all.length,
      all.length,
    ])
    const [before, after] = [await follow(read, page, found, 'prev'), await follow(read, page, found, 'next')]
    expect([...before, ...found.items, ...after], label).toEqual(all)
  }
}

export const NOT_FOUND = {
  status: 404,
  code: 'item_not_found',
  detail: 'The item that the cursor names is not in this list.',
}
