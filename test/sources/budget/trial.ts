// Sends random requests to one query under a budget. It compares rows and totals with the database's own, and
// gives the worst cost of each kind.
import assert from 'node:assert/strict'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { get, linksOf } from '../../support/http.ts'
import { random } from '../../support/random.ts'
import { requestOf } from './requests.ts'

export const BUDGET = 2000

/** `read(page, options)` is the source. */
export function endpointOf(read, keyOf, options, results = []) {
  const fields = { id: typeof keyOf(1), kind: 'string', name: 'string', score: 'number', at: 'date' }
  async function handler(_, page) {
    results.push(await read(page, options))
    return results.at(-1)
  }
  return withPagination(handler, {
    sortable: [...Object.keys(fields), 'part'],
    filters: filters(fields, { search: ['name'], logic: true }),
  })
}

const nameOf = ({ part = '', id }) => `${part}/${id}`

/** The database's own answer, as far as the requests go. */
async function oracleOf(store, { sql, params = [], key }, { where, order }) {
  const from = `FROM (${sql}) AS own WHERE ${where}`
  const [{ total }] = await store.all(`SELECT count(*) AS total ${from}`, params)
  const slice = async (offset, limit) =>
    (await store.all(`SELECT ${key} ${from} ORDER BY ${order} LIMIT ${limit} OFFSET ${offset}`, params)).map(
      nameOf,
    )
  return { total: Number(total), slice }
}

/** `store` has `page(page, options)`, `cost(work)` and `all(sql, params)`. */
export async function trial(store, query, { rows, count, seed = 1 }) {
  const r = random(seed)
  const { options, keyOf, tables } = query
  const results = []
  const app = endpointOf(
    store.page,
    keyOf,
    { ...options, maxRowsRead: BUDGET, shortPages: true, onOverrun() {} },
    results,
  )
  const unbounded = endpointOf(store.page, keyOf, { ...options, indexes: undefined, count: false })
  const worst = {
    seek: { share: 0 },
    any: { share: 0 },
    trips: 0,
    ways: { seek: 0, few: 0, walk: 0, short: 0, refused: 0 },
  }

  async function send(url, limit, headers = {}) {
    const { result: response, read, trips } = await store.cost(() => get(app, url, headers))
    const body = await response.json()
    const { way } = response.ok ? results.at(-1) : {}
    const note = (kind, most) => {
      const share = read / tables / most
      if (share > worst[kind].share)
        worst[kind] = { share, read, url: `${url.slice(0, 300)} ${JSON.stringify(headers)}` }
    }
    note('any', BUDGET + 4 * (limit + 1))
    if (
      way === 'seek' &&
      limit === 20 &&
      url.includes('cursor=') &&
      !headers.prefer &&
      !/at(?:\[|%5B)/.test(url)
    )
      note('seek', 84)
    worst.trips = Math.max(worst.trips, trips)
    if (way) worst.ways[way]++
    if (body.code === 'too_costly') worst.ways.refused++
    const total = response.headers.get('x-total-count')
    return {
      ...linksOf(response),
      way,
      code: body.code,
      items: way && body.map(nameOf),
      total: total && Number(total),
    }
  }

  for (let run = 0; run < count; run++) {
    const request = requestOf(r, { ...query, rows })
    const base = `/?${request.filter}&${request.sort}`
    const oracle = await oracleOf(store, options, request)
    const limit = r.pick([20, 20, 20, 1, 200])
    /** Checks a page that starts at `offset`, or with `isBack` ends there. */
    async function check(page, url, offset, isBack = false) {
      if (!page.items) return assert.match(page.code, /too_costly|total_unknown/, url)
      const { length } = page.items
      assert.deepEqual(page.items, await oracle.slice(isBack ? offset - length : offset, length), url)
      if (page.total !== null || (page.way === 'few' && !url.includes('cursor')))
        assert.equal(page.total, oracle.total, url)
      const hasMore = isBack ? offset > length : offset + length < oracle.total
      if (hasMore) assert.ok(page[isBack ? 'prev' : 'next'], `${url} ends early`)
      if (hasMore && length < limit) worst.ways.short++
      if (hasMore && length < limit) assert.ok(!/offset=/.test(url), `${url} is short`)
    }
    async function follow(first, offset, isBack) {
      for (let [url, at, step] = [first, offset, 0]; url && step < 2; step++) {
        const page = await send(url, limit, r.chance(20) ? { prefer: 'count=exact' } : {})
        if (page.code === 'invalid_cursor' && url === first) return
        await check(page, url, at, isBack)
        at += (isBack ? -1 : 1) * (page.items?.length ?? 0)
        url = page[isBack ? 'prev' : 'next']
      }
    }
    await follow(`${base}&limit=${limit}`, 0, false)

    const offset = r.pick([0, 30, 450, 1500, 1990, 2500])
    const url = `${base}&limit=${limit}&offset=${offset}`
    await check(await send(url, limit), url, offset)

    const isEnd = r.chance(50)
    const ends = await send(
      isEnd ? base : `${base}&limit=0`,
      isEnd ? 5 : 0,
      isEnd ? { range: 'items=-5' } : {},
    )
    if (ends.total) assert.equal(ends.total, oracle.total, base)
    if (isEnd && ends.items)
      assert.deepEqual(ends.items, await oracle.slice(Math.max(0, oracle.total - 5), 5), base)

    // A cursor from anywhere in the list, and one from outside it.
    const deep = r.int(oracle.total)
    const { next, prev } = linksOf(await get(unbounded, `${base}&limit=1&offset=${deep}`))
    const isBack = r.chance(50)
    const link = (isBack ? prev : next)?.replace('limit=1', `limit=${limit}`)
    if (link?.includes('cursor=')) await follow(link, isBack ? deep : deep + 1, isBack)
    const outside = linksOf(await get(unbounded, `/?${request.sort}&limit=1&offset=${1 + r.int(rows / 60)}`))
    await send(`${base}&limit=20&${/cursor=[^&]*/.exec(r.pick([outside.next, outside.prev]))}`, 20)
  }
  return worst
}
