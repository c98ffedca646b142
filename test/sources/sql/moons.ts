// The table of docs/recipes/large-tables.md, with heavy ties, NULLs and one rare planet, and requests for it.

import { examplesOf } from '../../support/docs.ts'
import { get, span } from '../../support/http.ts'
import { worstRequests } from '../../support/seeded-requests.ts'
import { d1Store } from '../counted/stores.ts'

export const [SCHEMA, FTS, TRIGRAMS] = examplesOf('docs/recipes/large-tables.md', 'sql')

/** For the moons of every planet together. */
export const MORE_INDEXES = 'CREATE INDEX by_name ON moons (name); CREATE INDEX by_radius ON moons (radius);'

export const PLANETS =
  "INSERT INTO planets VALUES ('p0', 'Sun'), ('p1', 'Sun'), ('Mars', 'Sun'), ('a', ''), ('b', ''), ('c', '');"

export const addMoons = (rows) =>
  `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${rows}) INSERT INTO moons (id, name, planet, radius) ` +
  "SELECT i, CASE WHEN i % 3 = 0 THEN 'moon5' ELSE 'moon' || (i * 31 % 9973) END, CASE WHEN i % 9000 = 0 THEN 'Mars' ELSE 'p' || (i % 2) END, " +
  'CASE WHEN i % 4 = 0 THEN NULL WHEN i % 4 = 1 THEN 500 ELSE i % 1000 END FROM n'

export const moonValues = (rows) => ({
  values: {
    id: (r) => 1 + r.int(rows),
    name: (r) => r.pick(['moon5', 'moon5', 'moon1', 'moon9', 'a', 'z']),
    planet: (r) => r.pick(['p0', 'p1', 'Mars', 'none']),
    radius: (r) => r.pick([500, 500, 2, 998, -1]),
  },
  searches: ['moon', 'on5', 'mo', 'n1234', 'oon123', 'n77', '"', 'zzz'],
})

const blanksLeftOut = (field) => `&${field}=not.in.(b${','.repeat(670)})`

/** As many keys as are allowed, and other lists that fill the rest of the URL. */
export const LONGEST_LISTS = `http://a/?limit=1000&id=in.(${span(1, 1000)})${(blanksLeftOut('planet') + blanksLeftOut('name')).repeat(9)}&radius=not.in.(7,8)`

/** The worst of `count` seeded requests to `app(request, { DB })`. */
export function worstOn(binding, app, table, count) {
  const store = d1Store(binding)
  async function send(query, headers) {
    const { read, result } = await store.cost(() =>
      get((request) => app(request, { DB: store.db }), `/${query}`, headers),
    )
    return { read, response: result }
  }
  return worstRequests(send, table, count)
}
