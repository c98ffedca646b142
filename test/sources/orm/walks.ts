import { expect } from 'vitest'

export const pageOf = (page?) => ({ offset: 0, limit: 7, sort: [], wantsTotal: true, ...page })

export const sortOf = (text) =>
  text
    .split(',')
    .map((name) => ({ field: name.replace('-', ''), direction: name.startsWith('-') ? 'desc' : 'asc' }))

/** Reads a collection by `next`, by `prev`, by offset and from its end. Each must give `expected`. */
export async function expectWalks(read, expected, page = {}) {
  const forwards = [await read(pageOf(page))]
  while (forwards.at(-1).next)
    forwards.push(await read(pageOf({ ...page, cursor: forwards.at(-1).next, wantsTotal: false })))
  expect(forwards.flatMap(({ items }) => items)).toStrictEqual(expected)
  expect(forwards[0].total).toBe(expected.length)

  const backwards = [forwards.at(-1)]
  while (backwards[0].prev)
    backwards.unshift(await read(pageOf({ ...page, cursor: backwards[0].prev, wantsTotal: false })))
  expect(backwards.flatMap(({ items }) => items)).toStrictEqual(expected)

  expect((await read(pageOf({ ...page, offset: 9 }))).items).toStrictEqual(expected.slice(9, 16))
  expect((await read(pageOf({ ...page, limit: 0, suffix: 3 }))).items).toStrictEqual(expected.slice(-3))
}

export const START = Date.UTC(2026, 0, 1)

/** Thirty posts with ties, NULLs, and authors that are missing. */
export const POSTS = Array.from({ length: 30 }, (_, at) => ({
  id: at + 1,
  title: at % 11 === 3 ? null : `Post ${(at * 7) % 10}`,
  authorId: at % 5 === 0 ? null : (at % 3) + 1,
  createdAt: new Date(START + ((at * 13) % 12) * 3_600_000),
  isPublished: at % 4 !== 0,
  tags: { list: ['a', `${at}`], is_new: at > 20 },
  views: 2n ** 53n + BigInt((at * 17) % 30),
}))

export const AUTHORS = [
  { id: 1, nick: null, name: 'Zed' },
  { id: 2, nick: 'b', name: 'Amy' },
  { id: 3, nick: 'c', name: 'Émile' },
]

export const SCHEMA = {
  sqlite: [
    'CREATE TABLE authors (id INTEGER PRIMARY KEY, nick TEXT, name TEXT)',
    'CREATE TABLE posts (id INTEGER PRIMARY KEY, title TEXT, author_id INTEGER, created_at INTEGER, is_published INTEGER, tags TEXT, views BLOB)',
  ],
  mysql: [
    'CREATE TABLE authors (id integer PRIMARY KEY, nick text, name text)',
    'CREATE TABLE posts (id integer PRIMARY KEY, title text, author_id integer, created_at datetime(3), is_published boolean, tags json, views bigint)',
  ],
  postgres: [
    'CREATE TABLE authors (id integer PRIMARY KEY, nick text, name text)',
    'CREATE TABLE posts (id integer PRIMARY KEY, title text, author_id integer, created_at timestamptz, is_published boolean, tags jsonb, views bigint)',
  ],
}

/** Drizzle's builders for an engine, under the same names. */
export async function coreOf(name, engine) {
  const prefix = engine === 'postgres' ? 'pg' : engine
  const core = await import(`${name}/${prefix}-core`)
  return { integer: core.int, ...core, table: core[`${prefix}Table`] }
}
