// What every keyset source must do, whatever its store. `read(page)` pages it.
import { expect } from 'vitest'
import { pageOf } from '../counted/stores.ts'

export const sortOf = (text) =>
  text.split(',').map((term) => {
    const [, minus, field, nulls] = /(-?)([^ ]*) ?(.*)/.exec(term)
    return { field, direction: minus ? 'desc' : 'asc', ...(nulls && { nulls }) }
  })

/** Follows the cursors to the end and back, and tries an offset and a suffix. */
export async function expectWalks(read, expected, more = {}, limit = 4) {
  const at = (position) => read(pageOf({ ...more, limit, wantsTotal: !position.cursor, ...position }))
  const pages = [await at({})]
  expect(pages[0].total).toBe(expected.length)
  while (pages.at(-1).hasMore && pages.length <= expected.length)
    pages.push(await at({ cursor: pages.at(-1).next }))
  expect(pages.flatMap(({ items }) => items)).toEqual(expected)
  const back = [pages.at(-1)]
  while (back[0].prev && back.length <= expected.length) back.unshift(await at({ cursor: back[0].prev }))
  expect(back.flatMap(({ items }) => items)).toEqual(expected)
  expect((await at({ offset: 5 })).items).toEqual(expected.slice(5, 5 + limit))
  expect((await at({ limit: 0, suffix: 3 })).items).toEqual(expected.slice(-3))
}
