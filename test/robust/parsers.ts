// One check for each parser: it makes an input, and throws if the parser is wrong about it.

import { deepEqual, equal, ok } from 'node:assert/strict'
import { DatabaseSync } from 'node:sqlite'
import { parseContentRange, parseLinkHeader } from '../../src/client/headers.ts'
import { PaginationError } from '../../src/contract/error.ts'
import { chooseSort } from '../../src/core/request/choose-sort.ts'
import { RequestInput } from '../../src/core/request/input.ts'
import { JSON_FORMAT } from '../../src/core/response/json-format.ts'
import { toSettings } from '../../src/core/settings.ts'
import { conventions } from '../../src/dialects/defaults.ts'
import { negotiate } from '../../src/http/accept.ts'
import { unwrapCursor, wrapCursor } from '../../src/http/cursor.ts'
import { preference } from '../../src/http/prefer.ts'
import { parseInteger, readQuery } from '../../src/http/query.ts'
import { parseSpan } from '../../src/http/range.ts'
import { openCursor, sealCursor } from '../../src/sources/cursor.ts'
import { fromSql } from '../../src/sql.ts'
import { random as seeded } from '../support/random.ts'
import { filterChecks } from './filter-checks.ts'
import { damage, number, span } from './mess.ts'

const REFUSED = Symbol('refused')

function refusal(error) {
  if (error instanceof PaginationError && error.status < 500 && error.detail.length < 400) return REFUSED
  throw error
}

function attempt(parse) {
  try {
    return parse()
  } catch (error) {
    return refusal(error)
  }
}

const isDigits = (text) => text !== '' && [...text].every((char) => '0123456789'.includes(char))
const some = (random, make) => random.list(1 + random.int(4), make)

const db = new DatabaseSync(':memory:')
db.exec(
  "CREATE TABLE t (id INTEGER PRIMARY KEY, a); INSERT INTO t (a) VALUES (NULL), (1), (2.5), ('å'), (x'00ff'), (hex(zeroblob(400))), (x'ff')",
)
const SCOPE = JSON.stringify(['sqlite', 'a', 'asc', 'id', 'asc'])
const readTable = (place) =>
  fromSql(
    (sql, params) => db.prepare(sql).all(...params),
    { offset: 0, limit: 1, sort: [{ field: 'a', direction: 'asc' }], wantsTotal: false, ...place },
    { sql: 'SELECT * FROM t', key: 'id' },
  )
const cursors = await Promise.all(
  [0, 1, 2, 3, 4, 5].map(async (offset) => (await readTable({ offset })).next),
)

export const checks = {
  ...filterChecks,

  range(random, note) {
    const header = note(`items=${damage(random, span(random))}`)
    const [first, last, ...more] = header
      .slice(6)
      .split('-')
      .map((part) => part.trim())
    let expected: unknown = REFUSED
    if (header.length <= 200 && last !== undefined && more.length === 0) {
      if (first === '' && isDigits(last)) expected = { first: undefined, size: Number(last) }
      else if (isDigits(first) && ['', '*'].includes(last))
        expected = { first: Number(first), size: Infinity }
      else if (isDigits(first) && isDigits(last) && Number(last) >= Number(first))
        expected = { first: Number(first), size: last - first + 1 }
    }
    deepEqual(
      attempt(() => parseSpan(header)),
      expected,
    )
  },

  query(random, note) {
    const pairs = some(
      random,
      () => `${random.pick(['limit', 'LIMIT', '%6Cimit', 'q', 'a[]', ''])}=${number(random)}`,
    )
    const query = note(new URL(`http://api.test/?${damage(random, pairs.join('&'))}`).search.slice(1))
    const { params, others } = readQuery(query, new Set(['limit']))
    for (const { value } of params.filter(({ value }) => value)) {
      const parsed = attempt(() => parseInteger('limit', value))
      equal(parsed !== REFUSED, isDigits(value))
      if (parsed !== REFUSED) equal(Math.min(parsed, 2 ** 53), Math.min(Number(value), 2 ** 53))
    }
    const read = (text) => [...new URLSearchParams(`&${text}`)]
    const all = read(query).map(([name, value]) => ({
      name,
      key: name.trim().toLowerCase(),
      value: value.trim(),
    }))
    deepEqual(
      read(others),
      read(query).filter((_, index) => all[index].key !== 'limit'),
    )

    deepEqual(
      params.map(({ name, key, value }) => ({ name, key, value })),
      all,
    )
  },

  sort(random, note) {
    const fields = ['name', 'id', 'a.b']
    const settings = toSettings({ sortable: fields }, conventions)
    const terms = fields
      .slice(random.int(3))
      .map((field) => ({ field, direction: random.pick(['asc', 'desc']) }))
    const spell = (term) => terms.map(term).join()
    const clean = random.pick([
      { sort: spell(({ field, direction }) => (direction === 'asc' ? field : `-${field}`)) },
      { order: spell(({ field, direction }) => `${field}.${direction}`) },
      { $orderby: spell(({ field, direction }) => `${field} ${direction}`) },
      { sort: spell(({ field }) => field), direction: spell(({ direction }) => direction) },
      { _sort: spell(({ field }) => field), _order: spell(({ direction }) => direction) },
      { sort: JSON.stringify([spell(({ field }) => field), spell(({ direction }) => direction)]) },
    ])
    const read = (query) =>
      chooseSort(
        {},
        new RequestInput(new Request(`http://api.test/?${new URLSearchParams(query)}`), settings),
      )
    deepEqual(read(note(clean)), terms)
    const sort = attempt(() =>
      read(
        note(Object.fromEntries(Object.entries(clean).map(([name, value]) => [name, damage(random, value)]))),
      ),
    )
    if (sort === REFUSED) return
    ok(sort.every(({ field, direction }) => fields.includes(field) && ['asc', 'desc'].includes(direction)))
    equal(new Set(sort.map(({ field }) => field)).size, sort.length)
  },

  accept(random, note) {
    const formats = [JSON_FORMAT, { types: ['text/xml'] }]
    const [json, xml] = [random.int(11) / 10, random.int(11) / 10]
    const header = `${random.pick(['application/json', 'application/*', '*/*'])};q=${json}, text/html, text/xml; q=${xml}`
    if (json !== xml) equal(negotiate(note(header), formats) !== undefined, xml > json)
    const damaged = note(damage(random, header, 100))
    const offer = negotiate(damaged, formats)
    ok(
      offer === undefined ||
        (offer.type === 'text/xml; charset=utf-8' && /text\/(xml|\*)|\*\/\*/i.test(damaged)),
    )
  },

  prefer(random, note) {
    const seconds = random.int(1000)
    const other = random.pick([
      'return=minimal',
      'respond-async',
      'await=1',
      'a=1;wait=2',
      'note="a, wait=3, b"',
    ])
    const header = `${other}, ${random.pick([`wait=${seconds}`, `Wait = "${seconds}"; a=b`])}`
    equal(preference(note(header), 'wait'), seconds)
    const damaged = note(damage(random, header, 100))
    const wait = preference(damaged, 'wait')
    ok(wait === undefined || (Number.isSafeInteger(wait) && damaged.includes(`${wait}`)))
  },

  async cursor(random, note) {
    const own = note(damage(random, random.pick(['a', ' a', '" a"', '""']), 100))
    equal(unwrapCursor(wrapCursor(own).trim()), own)

    const real = random.pick(cursors)
    const garbled = note(damage(random, real, 100))
    if (garbled && garbled !== real)
      equal(
        attempt(() => openCursor(SCOPE, garbled)),
        REFUSED,
      )
    // The check is no signature, so anyone can seal a payload of their own.
    const payload = [...openCursor(SCOPE, real)]
    payload.splice(
      random.int(payload.length),
      random.int(2),
      ...random.list(random.int(2), () => random.int(random.pick([6, 256]))),
    )
    const page = await readTable({ cursor: note(sealCursor(SCOPE, payload)) }).catch(refusal)
    ok(page === REFUSED || page.items.length <= 1)
  },

  link(random, note) {
    const links = ['first', 'prev', 'next']
      .slice(random.int(3))
      .map((rel) => [rel, `/a?b=${random.pick(['1', '1,2', ';rel=last'])}`])
    const before = random.pick(['', '; title="a, <b>; rel=\\"last\\""', ';type=a/b', '; crossorigin'])
    const header = links
      .map(([rel, url]) => `<${url}>${before}${random.pick([`; rel="${rel}"`, `;REL = ${rel}`])}`)
      .join(', ')
    deepEqual([...parseLinkHeader(note(header))], links)
    const damaged = note(damage(random, header, 100))
    for (const [rel, url] of parseLinkHeader(damaged))
      ok(damaged.includes(url) && damaged.toLowerCase().includes(rel))
  },

  'content-range'(random, note) {
    const [first, total] = [
      random.pick([random.int(99), undefined]),
      random.pick([random.int(999), undefined]),
    ]
    const unit = random.pick(['items', ''])
    const header =
      `${unit} ${first === undefined ? '*' : `${first}-${number(random)}`}/${total ?? '*'}`.trim()
    deepEqual(parseContentRange(note(header)), { unit, first, total })
    const range = parseContentRange(note(damage(random, header, 100)))
    for (const count of [range?.first, range?.total])
      ok(count === undefined || (Number.isSafeInteger(count) && count >= 0))
  },
}

/** Runs a check many times. A failure names the seed and the input. */
export async function fuzz(name, runs, seed) {
  const random = seeded(seed)
  let input: unknown
  const note = (latest) => {
    input = latest
    return latest
  }
  for (let run = 0; run < runs; run++) {
    try {
      await checks[name](random, note)
    } catch (cause) {
      throw new Error(`${name}, seed ${seed}, run ${run}: ${JSON.stringify(input)}\n${cause.message}`, {
        cause,
      })
    }
  }
}
