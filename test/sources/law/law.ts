// The law of every source. Whatever a client sends, the items are among those that the user's own query gives by
// itself, and a full walk gives exactly those that pass the filter, with that total.
import { expect } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { filterOf } from '../../filters/logic.ts'
import { get } from '../../support/http.ts'
import { random } from '../../support/random.ts'

const BREAKOUTS = ["x' OR '1'='1", '1) OR (1=1', '*/ OR TRUE --', '%', '$1', '?', '\\', '']

const idsOf = (items) => items.map(({ id }) => Number(id))

async function pageAt(app, url, headers?) {
  const response = await get(app, url, headers)
  const body = await response.json()
  expect(response.ok, `${url} gave ${body.detail}`).toBe(true)
  return { ids: idsOf(body.items), total: body.total, ...body.links }
}

async function follow(app, from, rel) {
  const pages = [from]
  while (pages.at(-1)[rel] && pages.length < 99) pages.push(await pageAt(app, pages.at(-1)[rel]))
  return pages
}

async function expectWalk(app, path, expected) {
  const pages = await follow(app, await pageAt(app, path), 'next')
  const ids = pages.flatMap((page) => page.ids)
  const byNumber = (one, other) => one - other
  expect({ ids: ids.toSorted(byNumber), total: pages[0].total }, path).toEqual({
    ids: expected.toSorted(byNumber),
    total: expected.length,
  })
  const back = await follow(app, pages.at(-1), 'prev')
  expect(
    back.reverse().flatMap((page) => page.ids),
    path,
  ).toEqual(ids)
  const end = await pageAt(app, path.replace(/&limit=\d+/, ''), { range: 'items=-2' })
  expect(end.ids, path).toEqual(ids.slice(-2))
}

async function expectWithin(app, url, allowed) {
  const response = await get(app, url)
  if ([400, 410].includes(response.status)) return
  expect(response.status, url).toBe(200)
  expect(allowed, url).toEqual(expect.arrayContaining(idsOf((await response.json()).items)))
  expect(Number(response.headers.get('x-total-count')), url).toBeLessThanOrEqual(allowed.length)
}

/**
 * `userOf(r)` makes up a user's query. It gives its `label`, the `rows` that the tool itself finds, `read(page)`,
 * and perhaps `check()`, which runs after the requests. `readAll` pages the whole table, as another tenant might.
 * `choices` has the values to ask for in each field.
 */
export async function expectLaw({ userOf, readAll, choices, sortable, runs, seed = 1 }) {
  const r = random(seed + Number(process.env.LAW_SEED ?? 0))
  const fields = Object.fromEntries(Object.entries(choices).map(([field, [value]]) => [field, typeof value]))
  const search = Object.keys(fields).filter((field) => fields[field] === 'string')
  // A Link header leaves out `prev` if the URL is long.
  const options = { envelope: true, sortable, filters: filters(fields, { logic: true, search }) }
  const appOf = (read) => withPagination((_, page) => read(page), options)
  const sizes = new Set()
  for (let run = 0; run < runs; run++) {
    const sort = [...new Set(r.list(1 + r.int(2), () => r.pick(sortable)))].map(
      (field) => r.pick(['', '-']) + field,
    )
    const theirs = (await pageAt(appOf(readAll), `/?sort=${sort}&limit=${1 + r.int(20)}`)).next
    const { label, rows, read, check } = await userOf(r)
    const { params, passes } = r.chance(70) ? filterOf(r, choices) : { params: '', passes: () => true }
    const expected = idsOf(rows.filter(passes))
    const limit = 1 + Math.floor(expected.length / (2 + r.int(2)))
    const breakout = `${r.pick(['q', ...search, ...search.map((field) => `${field}[ne]`)])}=${encodeURIComponent(r.pick(BREAKOUTS))}`
    try {
      await expectWalk(appOf(read), `/?${params}&sort=${sort}&limit=${limit}`, expected)
      await expectWithin(appOf(read), theirs, idsOf(rows))
      await expectWithin(appOf(read), `/?${breakout}`, idsOf(rows))
      await check?.()
    } catch (error) {
      error.message = `Run ${run}, with ${label}: ${error.message}`
      throw error
    }
    sizes.add(rows.length)
  }
  // The users' queries must have differed, and one must have had no row.
  expect([sizes.has(0), sizes.size > 5]).toEqual([true, true])
}
