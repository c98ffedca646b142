import { isDeepStrictEqual } from 'node:util'
import { expect, test } from 'vitest'
import { fromArray, withPagination } from 'with-pagination'
import { expressResponseRange, koaPagination } from 'with-pagination/presets'
import { get, listen, upTo } from '../support/http.ts'
import { expressOriginal, koaOriginal } from '../support/originals.ts'
import { random } from '../support/random.ts'
import recorded from './recorded.json' with { type: 'json' }

const presets = { 'koa-pagination': koaPagination, 'express-response-range': expressResponseRange }

const standIn = (system, total, options) =>
  withPagination((request, page) => {
    const result = fromArray(upTo(total), page)
    return request.url.includes('/unknown') ? { items: result.items } : result
  }, presets[system](options))

test.each(recorded)('recorded: $system $options $request', async (exchange) => {
  const { system, options, total, request, status, contentRange, json } = exchange
  const response = await get(standIn(system, total, options), request.url, request.headers, {
    method: request.method,
  })
  expect(response.status).toBe(status)
  if (contentRange) expect(response.headers.get('content-range')).toBe(contentRange)
  if (json) expect(await response.json()).toEqual(json)
})

async function summary(response) {
  const text = await response.text()
  if (!response.ok) return { status: response.status }
  const { headers, status } = response
  return {
    status,
    range: headers.get('content-range'),
    unit: headers.get('accept-ranges'),
    body: JSON.parse(text),
  }
}

/** Whether a Content-Range is valid and describes the body. */
function describes({ range, body }) {
  const [, first, last] = /^\w+ (\d+)-(\d+)\/(?:\d+|\*)$/.exec(range) ?? []
  return first
    ? body.length > 0 && last - first + 1 === body.length
    : /^\w+ \*\/\d+$/.test(range) && body.length === 0
}

function randomRange({ pick, int, chance }, unit) {
  const first = int(14)
  const odd = [
    `${first}-`,
    `${first}-*`,
    `-${first}`,
    `0${first}-0${first + 2}`,
    '0-1,3-4',
    'a-b',
    '',
    '0-9007199254740992',
    `${first}-${int(14)}`,
  ]
  const spans = chance(60) ? `${first}-${first + int(12)}` : pick(odd)
  return chance(85) ? `${unit}=${spans}` : pick([spans, `bytes=${spans}`, `Items=${spans}`])
}

const sameBut = (field, { theirs, ours }) => isDeepStrictEqual({ ...theirs, [field]: ours[field] }, ours)
const isBadRange = ({ range }) => range && !/^\w+=\d+-(\d+|\*)?$/.test(range)
const isReversed = ({ range }) => ((match) => match && +match[1] > +match[2])(/=(\d+)-(\d+)$/.exec(range))

// Every difference must be one of these, and each must turn up. The presets' comments list them.
const systems = {
  'koa-pagination': {
    original: koaOriginal,
    options: ({ pick }) => ({
      allowAll: pick([true, true, false]),
      maximum: pick([1, 5, 50]),
      unit: pick(['items', 'bytes']),
    }),
    bugs: {
      'a 206 without a Range': (c) =>
        !c.range &&
        c.theirs.status === 206 &&
        c.ours.status === 200 &&
        isDeepStrictEqual(c.theirs.body, c.ours.body) &&
        (c.theirs.range === c.ours.range || !describes(c.theirs)),
      'a Content-Range that does not describe the body': (c) =>
        c.theirs.range &&
        !describes(c.theirs) &&
        (sameBut('range', c) || (c.theirs.body.length === 0 && c.ours.status === 416)),
    },
  },
  'express-response-range': {
    original: expressOriginal,
    options: ({ pick, chance }) => ({
      unit: pick(['items', 'rows']),
      queryFallback: chance(85),
      alwaysSendRange: chance(30),
      defaultLimit: pick([3, 10]),
      zeroBasePagination: chance(40),
      ...(chance(40) && { maxLimit: 5 }),
    }),
    bugs: {
      'a 500 on a bad Range': (c) => c.theirs.status === 500 && c.ours.status === 400,
      'nonsense for a suffix, a reversed or an unreadable Range': (c) => isBadRange(c) || isReversed(c),
      'a Content-Range that does not describe the body': (c) =>
        c.theirs.range && !describes(c.theirs) && sameBut('range', c),
      'maxLimit is not enforced on a Range': (c) =>
        c.range &&
        c.theirs.body?.length > c.options.maxLimit &&
        isDeepStrictEqual(c.ours.body, c.theirs.body.slice(0, c.options.maxLimit)),
      'NaN for a query value that is no number': (c) => !c.range && c.url.includes('abc'),
      'a negative offset for a negative zero-based page': (c) =>
        !c.range && c.options.zeroBasePagination && c.url.includes('page=-1'),
      'no position without queryFallback': (c) => !c.range && !c.options.queryFallback,
    },
  },
}

test.each(Object.keys(systems))(
  '%s differs from the real package only by its listed bugs',
  async (system) => {
    const { original, options: randomOptions, bugs } = systems[system]
    const met = new Set()
    for (let seed = 0; seed < 40; seed++) {
      const dice = random(seed)
      const options = randomOptions(dice)
      const total = dice.pick([0, 1, 11, 11, 25, 60])
      const app = standIn(system, total, options)
      await using server = await listen(original(upTo(total), options))
      for (let round = 0; round < 50; round++) {
        const value = () => (dice.chance(85) ? dice.int(12) : dice.pick(['-1', '2.5', '03', 'abc']))
        const query = ['limit', 'offset', 'page']
          .filter(() => dice.chance(40))
          .map((name) => `${name}=${value()}`)
        const url = `${dice.chance(15) ? '/unknown' : '/'}?${query.join('&')}`
        const range = dice.chance(60) ? randomRange(dice, options.unit) : ''
        const theirs = await summary(await get(fetch, server.url + url, { range }))
        const ours = await summary(await get(app, url, { range }))
        // Headers that the original does not send are no change for its clients.
        for (const header of ['range', 'unit']) if (theirs[header] === null && ours.body) ours[header] = null
        if (isDeepStrictEqual(theirs, ours)) continue
        const exchange = { options, total, url, range, theirs, ours }
        const bug = Object.keys(bugs).find((name) => bugs[name](exchange))
        expect(bug, JSON.stringify(exchange)).toBeDefined()
        met.add(bug)
      }
    }
    expect(met).toEqual(new Set(Object.keys(bugs)))
  },
)
