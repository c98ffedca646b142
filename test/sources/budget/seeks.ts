// Every kind of request that an entry serves, at the places where a plan is most likely to go wrong.
import { get, linksOf } from '../../support/http.ts'
import { BUDGET, endpointOf } from './trial.ts'

const REQUESTS = [
  ['', 'name', "name = 'n5'"],
  ['', 'score', 'score IS NULL'],
  ['', 'score', 'score = 500'],
  ['score_gte=2&score_lt=990', 'score', 'score = 500', 'score >= 2 AND score < 990'],
  ['kind=a', 'name', "name = 'n5'", "kind = 'a'"],
  ['kind=rare', 'name', "name = 'n5'", "kind = 'rare'"],
  ['kind=b&name_lt=n9', 'name', "name = 'n5'", "kind = 'b' AND name < 'n9'"],
  ['kind=rare&kind=c', 'name', "name = 'n5'", "kind IN ('rare', 'c')"],
]

function byKey({ options, keyOf }, rows) {
  const [from, to] = [keyOf(rows / 100), keyOf(rows * 0.9)]
  if (options.key !== 'id') return [['', `${options.key}`, 'TRUE']]
  return [
    ['', 'id', 'TRUE'],
    [`id_gt=${from}&id_lt=${to}`, 'id', 'TRUE', `id > '${from}' AND id < '${to}'`],
  ]
}

/** The first pages, and the pages both ways from each end of a long run of ties. They are the same under any statistics. */
export async function seeksOf(store, query, rows) {
  const { sql, params = [], indexes } = query.options
  const unbounded = endpointOf(store.page, query.keyOf, {
    ...query.options,
    indexes: undefined,
    count: false,
  })
  const urls = []
  for (const [filter, field, isTied, where = 'TRUE'] of [
    ...byKey(query, rows),
    ...(indexes.length > 0 ? REQUESTS : []),
  ])
    for (const direction of ['asc', 'desc']) {
      const order = field.split(',').map((name) => `${name} ${direction}`)
      const numbered = `SELECT *, row_number() OVER (ORDER BY ${order}) - 1 AS place FROM (${sql}) AS own WHERE ${where}`
      const [run] = await store.all(
        `SELECT min(place) AS first, max(place) AS last FROM (${numbered}) AS numbered WHERE ${isTied}`,
        params,
      )
      const base = `/?${filter}&sort=${order}`
      urls.push(`${base}&limit=20`)
      for (const offset of run.first === null ? [] : [Number(run.first) + 1, Math.max(0, run.last - 1)]) {
        const { next, prev } = linksOf(await get(unbounded, `${base}&limit=1&offset=${offset}`))
        urls.push(
          ...[next, prev].flatMap((link) =>
            link?.includes('cursor') ? link.replace('limit=1', 'limit=20') : [],
          ),
        )
      }
    }
  return urls
}

/** The rows that each reads of a table, without its count, with the dearest first. */
export async function costsOf(
  store,
  { options, keyOf, tables },
  urls,
  more = { maxRowsRead: BUDGET, onOverrun() {} },
) {
  const app = endpointOf(store.page, keyOf, { ...options, count: false, ...more })
  const costs = []
  for (const url of urls) {
    const { result, read } = await store.cost(() => get(app, url))
    costs.push({ url, status: result.status, read: read / tables })
  }
  return costs.sort((one, other) => other.read - one.read)
}
