// Seeded requests of every kind, to find the one that makes an endpoint read the most rows.
import { sealCursor, utf8 } from '../../src/sources/cursor.ts'
import { random } from './random.ts'

const ODATA = { eq: 'eq', ne: 'ne', lt: 'lt', lte: 'le', gt: 'gt', gte: 'ge' }
const quoted = (value) => (typeof value === 'string' ? `'${value}'` : value)

function comparison(r, field, op, value) {
  return r.pick([
    [`${field}[${op}]`, value],
    [`${field}_${op}`, value],
    [`filter[${field}][${op}]`, value],
    [field, `${op.replace('ne', 'neq')}.${value}`],
    ['$filter', `${field} ${ODATA[op]} ${quoted(value)}`],
    ['filter', JSON.stringify({ [`${field}_${op}`]: value })],
  ])
}

function condition(r, { values, searches }) {
  const field = r.pick(Object.keys(values))
  const value = () => values[field](r)
  return r.pick([
    () => [field, value()],
    () => [field, value()],
    () => comparison(r, field, r.pick(Object.keys(ODATA)), value()),
    () => comparison(r, field, r.pick(['lt', 'gte']), value()),
    () => comparison(r, field, r.pick(['lte', 'gt']), value()),
    () => [field, `${r.pick(['', 'not.'])}in.(${r.list(r.pick([0, 2, 5]), value)})`],
    () => ['id', `in.(${r.list(r.pick([3, 1000]), () => values.id(r))})`],
    () => [field, r.pick(['is.null', 'not.is.null', 'ilike.*a*'])],
    () => [r.pick(['q', '$search']), r.list(r.pick([1, 1, 3]), () => r.pick(searches)).join(' ')],
  ])()
}

/** Well sealed for the order, with any flags and with values from anywhere, or NULL. */
function handMadeCursor(r, { values }, sort, direction) {
  const order = [...new Set([...sort, 'id'])]
  const flags = r.pick([0, 0, 1, 1, 4, 5, 2, 8])
  const packed = (flags === 2 ? ['id'] : order).flatMap((field) => {
    const value = r.chance(10) ? null : values[r.chance(90) ? field : 'id'](r)
    const bytes = utf8(`${value}`)
    return value === null ? [0, 0, 0] : [typeof value === 'string' ? 3 : 1, 0, bytes.length, ...bytes]
  })
  const payload = [flags, ...(flags === 2 ? [1, 2, 3, 4] : []), ...packed, ...(flags === 8 ? [255, 255] : [])]
  return sealCursor(JSON.stringify(['sqlite', ...order.flatMap((field) => [field, direction])]), payload)
}

function requestOf(r, table) {
  const sort = r.list(r.pick([0, 1, 1, 1, 2]), () => r.pick(Object.keys(table.values)))
  const direction = sort.length > 0 ? r.pick(['asc', 'desc']) : 'asc'
  const term = (field) =>
    `${field}.${r.chance(90) ? direction : 'asc'}${r.chance(10) ? r.pick(['.nullsfirst', '.nullslast']) : ''}`
  const params = r.list(r.pick([0, 1, 1, 2, 2, 3]), () => condition(r, table))
  if (sort.length > 0) params.push(['order', `${sort.map(term)}`])
  const limit = r.pick([0, 1, 50, 499, 999, 1000])
  const offset = r.pick([0, 1, 500, 999, 1000, 1001, 90_000])
  const headers = r.chance(50) ? { prefer: 'count=exact' } : {}
  r.pick([
    () => params.push(['limit', limit]),
    () => params.push(['limit', limit], ['offset', offset]),
    () => params.push(['$top', limit], ['$skip', offset], ['$count', true]),
    () => Object.assign(headers, { range: r.pick([`items=-${limit}`, `items=${offset}-`]) }),
    () => params.push(['limit', limit], ['cursor', handMadeCursor(r, table, sort, direction)]),
    () => params.push(['limit', limit], ['cursor', handMadeCursor(r, table, sort, direction)]),
  ])()
  return {
    query: `?${new URLSearchParams(params)}`.replaceAll('%2C', ','),
    headers,
    limit: headers.range?.endsWith('-') ? 1000 : limit,
  }
}

/**
 * `table.values` has a function for each field that gives a value, and `table.searches` some texts. `send` gives a
 * response and the rows that it read. Links are followed too. The result has the worst request of each kind.
 */
export async function worstRequests(send, table, count) {
  const r = random(1)
  const found = {
    served: 0,
    refused: 0,
    readWhenRefused: 0,
    /** The most that any read of a table, besides 4 × (limit + 1). */
    beyondPage: { read: 0 },
    index: { read: 0 },
    list: { read: 0 },
    search: { read: 0 },
  }
  for (let made = 0; made < count; made++) {
    let { query, headers, limit } = requestOf(r, table)
    for (let hop = 0; query && hop < 2; hop++) {
      const { response, read } = await send(query, headers)
      const body = await response.text()
      if (response.status >= 500) throw new Error(`${query}: ${body}`)
      found[response.ok ? 'served' : 'refused']++
      const searches = /[?&](?:q|%24search)=/.test(query)
      if (body.includes('not_indexed') && !searches) found.readWhenRefused += read
      const beyondPage = read / (table.tables ?? 1) - 4 * (limit + 1)
      if (beyondPage > found.beyondPage.read)
        found.beyondPage = { read: beyondPage, request: `${query.slice(0, 300)} ${JSON.stringify(headers)}` }
      const kind = /[?&]id=in/.test(query) ? 'list' : 'index'
      const worst = found[searches ? 'search' : kind]
      if (read > worst.read)
        Object.assign(worst, {
          read,
          request: `${query.replace(/[\d,]{50,}/g, '…')} ${JSON.stringify(headers)}`,
        })
      query = new RegExp(`(\\?[^>]*)>; rel="${r.pick(['next', 'next', 'prev'])}"`).exec(
        response.headers.get('link'),
      )?.[1]
    }
  }
  return found
}
