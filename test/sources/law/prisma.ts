// The law for Prisma, over random `where` objects and client extensions.
import { expect } from 'vitest'
import { fromPrisma } from 'with-pagination/prisma'
import { expectLaw } from './law.ts'

const LEAVES = [
  {},
  { OR: [] },
  { AND: [] },
  { NOT: [] },
  { OR: [{}] },
  { NOT: {} },
  { id: { in: [] } },
  { id: { notIn: [] } },
  { id: { gt: 12 } },
  { note: undefined },
  { note: null },
  { note: { not: 'x' } },
  { published: false },
  { level: { in: ['low', 'high'] } },
  { title: { startsWith: 'B' } },
  { author: null },
  { author: { name: 'Al' } },
  { author: { is: { OR: [] } } },
  { author: { posts: { some: { id: 3 } } } },
]

function whereOf(r, depth = 2) {
  const inner = () => whereOf(r, depth - 1)
  const parts = r.list(1 + r.int(2), () => {
    if (depth === 0 || r.chance(45)) return r.pick(LEAVES)
    const name = r.pick(['OR', 'OR', 'AND', 'NOT'])
    return { [name]: name !== 'OR' && r.chance(40) ? inner() : r.list(r.int(3), inner) }
  })
  return Object.assign({}, ...parts)
}

export const rewriting = (change, operation = '$allOperations') => ({
  query: { post: { [operation]: ({ args, query }) => query({ ...args, where: change(args.where ?? {}) }) } },
})

export const EXTENSIONS = {
  'has a default': rewriting((where) => ({ published: true, ...where })),
  'reads the top of where': rewriting((where) => ('note' in where ? where : { ...where, note: null })),
  'sets a field': rewriting((where) => ({ ...where, authorId: 2 })),
  'wraps where': rewriting((where) => ({ AND: [where, { published: true }] })),
  'replaces AND': rewriting((where) => ({ ...where, AND: [{ published: true }] })),
  'has a default AND': rewriting((where) => ({ AND: [{ authorId: { not: 0 } }], ...where })),
  'has a default NOT, and replaces AND': rewriting((where) => ({
    NOT: { authorId: 0 },
    ...where,
    AND: [{ published: true }],
  })),
  'has a default AND that no row passes': rewriting((where) => ({
    AND: [{ authorId: { in: [] } }],
    ...where,
  })),
  'has a default where that no row passes': {
    query: {
      post: {
        $allOperations: ({ args, query }) =>
          query({ ...args, where: args.where ?? { authorId: { in: [] } } }),
      },
    },
  },
  'refuses a deep skip': {
    query: {
      post: {
        findMany: ({ args, query }) =>
          args.skip > 999 ? Promise.reject(new Error('Too deep')) : query(args),
      },
    },
  },
  'has a default where': {
    query: { post: { $allOperations: ({ args, query }) => query({ where: { published: true }, ...args }) } },
  },
  'replaces OR': rewriting((where) => ({ ...where, OR: [{ authorId: 0 }, { authorId: null }] })),
  'forgets count': rewriting((where) => ({ ...where, published: true }), 'findMany'),
  'narrows only count': rewriting((where) => ({ AND: [where, { published: true }] }), 'count'),
  'nests only if there is an AND': rewriting((where) =>
    where.AND ? { AND: [where, { published: true }] } : { ...where, published: true },
  ),
  'stands down for a field': rewriting((where) =>
    /"(?:id|title)"/.test(JSON.stringify(where)) ? where : { ...where, authorId: 2 },
  ),
  'caps take': {
    query: {
      post: { findMany: ({ args, query }) => query(args.take > 3 ? { ...args, take: 3 } : args) },
    },
  },
}

const COMPUTED = {
  result: { post: { loud: { needs: { title: true }, compute: ({ title }) => `${title}!` } } },
}

/** The client must log its queries as events. */
export function expectPrismaLaw(prisma, runs) {
  let statements = []
  prisma.$on('query', ({ query }) => statements.push(query))
  async function userOf(r) {
    const picked = r.list(r.int(3), () => r.pick(Object.keys(EXTENSIONS)))
    // Together these erase the whole of `where`, which is a TypeError.
    const names = /(?:wraps|nests).*replaces AND/.test(picked) ? picked.slice(1) : picked
    const client = names.reduce(
      (built, name) => built.$extends(EXTENSIONS[name]),
      r.chance(15) ? prisma.$extends(COMPUTED) : prisma,
    )
    // Every row passes the test of `views`, which marks the statements that have the user's condition.
    const query = r.chance(85) ? { where: { ...whereOf(r), views: { gt: 0 } } } : {}
    const rows = await client.post.findMany(query)
    statements = []
    return {
      label: `${JSON.stringify(query)} and extensions that ${names}`,
      rows,
      read: (page) => fromPrisma(client.post, page, { query, key: 'id' }),
      check() {
        const reads = statements.filter((sql) => /Post/.test(sql))
        expect(reads).not.toEqual([])
        if (query.where) expect(reads.filter((sql) => !/views.? > |1=0/.test(sql))).toEqual([])
      },
    }
  }
  return expectLaw({
    userOf,
    readAll: (page) => fromPrisma(prisma.post, page, { key: 'id' }),
    choices: { note: ['x', 'y'], title: ['Alpha', 'Beta'], authorId: [0, 1, 2] },
    sortable: ['note', 'title', 'level', 'published', 'at', 'author.level'],
    runs,
  })
}
