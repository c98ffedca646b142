import { describe, expect, test } from 'vitest'
import { PaginationError, withPagination } from 'with-pagination'
import { defaultDialects, jsonApi, odata } from 'with-pagination/dialects'
import * as presets from 'with-pagination/presets'
import { get, linksOf, upTo } from '../support/http.ts'
import { random as seeded } from '../support/random.ts'
import { damage, number, span } from './mess.ts'

const setups = {
  defaults: {},
  'all dialects, with tight limits': {
    dialects: [...defaultDialects, jsonApi()],
    maxLimit: 4,
    firstPage: 0,
    sortable: ['id'],
    envelope: true,
  },
  'OData v2, with relative links': {
    dialects: [odata({ version: 2 })],
    defaultLimit: 3,
    relativeLinks: true,
    etag: true,
  },
  'refusing and never counting': { oversize: 'refuse', maxLimit: 9, count: false, unit: 'rows' },
  ...Object.fromEntries(Object.entries(presets).map(([name, preset]) => [name, preset()])),
}

/** Each kind of result that a handler can give for `all`. */
const sources = {
  counted: (all, { offset, limit, wantsTotal }) => ({
    items: all.slice(offset, offset + limit),
    total: wantsTotal ? all.length : null,
  }),
  uncounted: (all, { offset, limit }) => ({ items: all.slice(offset, offset + limit) }),
  surplus: (all, { offset, limit }) => ({ items: all.slice(offset, offset + limit + 1) }),
  stale: (all, { offset, limit }) => ({
    items: all.slice(offset, offset + limit + 1),
    total: all.length >> 1,
  }),
  cursors(all, { offset, limit, cursor }) {
    if (cursor && !/^at &\d+$/.test(cursor)) throw new PaginationError('invalid_cursor', 'cursor is garbled.')
    const from = cursor ? Number(cursor.slice(4)) : offset
    return {
      items: all.slice(from, from + limit),
      next: from + limit < all.length ? `at &${from + limit}` : null,
    }
  },
}

const VOCABULARIES = [
  ['offset', 'limit'],
  ['page', 'per_page'],
  ['page', 'limit'],
  ['pageNo', 'pageSize'],
  ['_start', '_end'],
  ['_page', '_limit'],
  ['$skip', '$top'],
  ['page[offset]', 'page[limit]'],
  ['page[number]', 'page[size]'],
  [],
  [],
  [],
]
const EXTRAS = [
  'cursor=at+%263',
  '$skiptoken=at+%262',
  '$count=true',
  '$inlinecount=allpages',
  'sort=-id',
  'range=[2,5]',
  'q=a,b;<c>',
  '__proto__=1',
  '$filter=x',
]

function anyRequest(random) {
  const pairs = random
    .list(random.pick([1, 1, 1, 2]), () => random.pick(VOCABULARIES))
    .flat()
    .filter(() => random.chance(75))
    .map((name) => `${name}=${number(random)}`)
  if (random.chance(30)) pairs.push(random.pick(EXTRAS))
  const headers = {
    range: `${random.pick(['items=', 'items=', 'rows=', 'elements=', 'customers=', 'bytes=', ''])}${span(random)}`,
    'range-unit': 'items',
    'x-pageno': number(random),
    'x-pagesize': number(random),
    prefer: `odata.maxpagesize=${number(random)}`,
    'odata-version': '4.0',
    accept: 'application/vnd.api+json',
    'if-range': '"a"',
    'x-forwarded-host': 'evil.test',
  }
  const sent = Object.entries(headers).filter(([name]) => random.chance(name === 'range' ? 50 : 8))
  return {
    path: random.pick(['/things', '/things', '//evil.test/a', '/a,b;c']),
    query: damage(random, pairs.join('&'), 15),
    headers: Object.fromEntries(sent.map(([name, value]) => [name, damage(random, value, 15)])),
  }
}

const itemsOf = (body) =>
  [body, body.items, body.value, body.d?.results, body.data, body.Results].find(Array.isArray)

function checkRange(header, items, total) {
  if (header === null) return
  const match = /^(?:[\w!#$%&'*+.^`|~-]+ )?(?:(\d+)-(\d+)\/(\d+|\*)|\*\/(\d+))$/.exec(header)
  expect(match, header).not.toBe(null)
  const [, first, last, length = match[4]] = match
  expect(items).toEqual(first ? upTo(last - first + 1, Number(first)) : [])
  if (length !== '*' && first) expect(Number(length)).toBeGreaterThan(Number(last))
  if (length !== '*' && total !== undefined) expect(Number(length)).toBe(total)
}

describe.each(Object.entries(setups))('%s', (_name, options) => {
  test.each(Object.keys(sources))(
    'any request gets a sound answer from a source that is %s',
    async (source) => {
      const random = seeded(source.length)
      let all = []
      const app = withPagination((_request, page) => {
        for (const value of [page.offset, page.limit, page.offset + page.limit])
          expect(Number.isSafeInteger(value) && value >= 0).toBe(true)
        expect(page.limit).toBeLessThanOrEqual(options.maxLimit ?? 1000)
        return sources[source](all, page)
      }, options)
      let pages = 0

      for (let run = 0; run < Number(process.env.RUNS ?? 150); run++) {
        all = upTo(random.pick([0, 1, 10, 23, 23]))
        const { path, query, headers } = anyRequest(random)
        const start = `http://api.test${path}?${query}`
        const seen = []
        try {
          // The client keeps its headers as it follows the links, as most do.
          for (let url = start, step = 0; url; step++) {
            const response = await get(app, url, headers)
            const body = await response.json()
            expect(response.status).toBeLessThan(500)
            expect(step).toBeLessThanOrEqual(all.length + 1)
            checkRange(
              response.headers.get('content-range'),
              response.ok ? itemsOf(body) : [],
              source === 'stale' ? undefined : all.length,
            )
            if (!response.ok) {
              expect([step, body.code ?? body.error.code]).toEqual([0, expect.stringMatching(/^[a-z_]+$/)])
              break
            }
            pages++
            seen.push(...itemsOf(body))
            const links = Object.entries(linksOf(response)).map(([rel, link]) => [rel, new URL(link, url)])
            for (const [, link] of links)
              expect(link.origin + decodeURIComponent(link.pathname)).toBe(`http://api.test${path}`)
            url = Object.fromEntries(links).next?.href
            // A walk that has begun goes on to the end, unless `$top` bounds it.
            if (!url && step > 0 && !/top/i.test(query)) expect(seen.at(-1)).toBe(all.at(-1))
          }
          expect(seen).toEqual(upTo(seen.length, seen[0]))
        } catch (error) {
          error.message += `\n${start} ${JSON.stringify(headers)} on ${all.length} items`
          throw error
        }
      }
      expect(pages).toBeGreaterThan(10)
    },
  )
})
