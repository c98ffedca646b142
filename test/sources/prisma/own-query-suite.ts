// fromPrisma stays inside the user's `where`, and the client's extensions.
import { expect, test, vi } from 'vitest'
import { withPagination } from 'with-pagination'
import { fromPrisma } from 'with-pagination/prisma'
import { walk } from '../../support/http.ts'
import { pageOf } from '../counted/stores.ts'
import { EXTENSIONS, expectPrismaLaw, rewriting } from '../law/prisma.ts'
import { expectWalks, sortOf } from '../store/walks.ts'

const AFTER_TWO = [{ field: 'id', op: 'gt', value: 2 }]

const changing = (change) => ({ query: { post: { findMany: ({ args, query }) => query(change(args)) } } })

function caching() {
  const kept = new Map()
  function cached({ operation, args, query }) {
    const key = JSON.stringify([operation, args])
    if (!kept.has(key)) kept.set(key, query(args).then())
    return kept.get(key)
  }
  return { query: { post: { $allOperations: cached } } }
}

/** As an extension for soft deletes does, at any depth. */
function withoutAl(where) {
  if (Array.isArray(where)) return where.map(withoutAl)
  const parts = Object.entries(where).map(([name, inner]) => {
    if (name === 'author' && inner?.is) return [name, { is: { ...inner.is, id: { not: 1 } } }]
    return [name, /^(?:AND|OR|NOT)$/.test(name) ? withoutAl(inner) : inner]
  })
  return Object.fromEntries(parts)
}

const LOGIC = ['AND', 'OR', 'NOT']

const names = (where, field) =>
  field in where || LOGIC.some((name) => [where[name] ?? []].flat().some((inner) => names(inner, field)))

function withoutAuthorId({ authorId: _, ...where }) {
  for (const name of LOGIC) if (where[name]) where[name] = [where[name]].flat().map(withoutAuthorId)
  return where
}

/** A warning is given once in a process, however many suites run. */
const warnings = []

export function ownQuerySuite(prisma, runs, hasTransactions = true) {
  const reader = (client, where?) => (page) => fromPrisma(client.post, page, { query: { where }, key: 'id' })

  test("no request leaves a random user's query", () => expectPrismaLaw(prisma, runs))

  test('an empty OR, as for a person in no team, gives no row', async () => {
    const { next } = await reader(prisma)(pageOf({ limit: 2 }))
    for (const page of [{}, { filter: AFTER_TWO }, { cursor: next }, { limit: 0 }])
      expect(await reader(prisma, { OR: [] })(pageOf(page))).toMatchObject({ items: [], total: 0 })
  })

  test.each(Object.keys(EXTENSIONS))(
    'with an extension that %s, the rows are those of findMany',
    async (name) => {
      const client = prisma.$extends(EXTENSIONS[name])
      const where = { note: { not: 'y' }, AND: [{ id: { not: 7 } }] }
      const orderBy = [{ level: 'asc' }, { id: 'asc' }]
      const rows = (await client.post.findMany({ where, orderBy })).filter(({ id }) => id > 2)
      expect(rows.length).toBeGreaterThan(1)
      await expectWalks(reader(client, where), rows, { sort: sortOf('level'), filter: AFTER_TWO })
    },
  )

  test.each(Object.keys(EXTENSIONS))(
    'so they are with one that %s and no where, also in a transaction',
    async (name) => {
      const client = prisma.$extends(EXTENSIONS[name])
      const rows = await client.post.findMany({ orderBy: { id: 'asc' } })
      await expectWalks(reader(client), rows, {}, 9)
      await expectWalks(
        reader(client),
        rows.filter(({ id }) => id > 2),
        { filter: AFTER_TWO },
        9,
      )
      if (hasTransactions) await client.$transaction((tx) => expectWalks(reader(tx), rows, {}, 9))
    },
  )

  test.runIf(hasTransactions)(
    'so they are with one that runs each query in a batch, as for row-level security',
    async () => {
      const inBatch = async ({ args, query }) =>
        (await prisma.$transaction([prisma.$queryRaw`SELECT 1 AS one`, query(args)]))[1]
      const client = prisma
        .$extends(EXTENSIONS['has a default AND'])
        .$extends({ query: { post: { $allOperations: inBatch } } })
      await expectWalks(reader(client), await client.post.findMany({ orderBy: { id: 'asc' } }), {}, 9)
    },
  )

  test('an extension that stands down where a query names a relation keeps its condition', async () => {
    const client = prisma.$extends(
      rewriting((where) => (names(where, 'author') ? where : { ...where, author: { id: 2 } })),
    )
    const rows = await client.post.findMany({ orderBy: { id: 'asc' } })
    expect(rows.length).toBeGreaterThan(3)
    const filter = [{ field: 'author.name', op: 'ne', value: 'nobody' }]
    await expectWalks(reader(client), rows, { sort: sortOf('author.name') }, 3)
    await expectWalks(reader(client), rows, { filter }, 3)
  })

  test.each([
    ['a sort', 'note', 'id'],
    ['the key', 'id', 'id'],
  ])('an extension that stands down where %s names its field keeps its condition', async (_, field, key) => {
    const hidden = field === 'id' ? { id: { gt: 4 } } : { note: { not: null } }
    const unlessNamed = ({ args, query }) =>
      query(
        [args.orderBy ?? []].flat().some((term) => field in term) || names(args.where ?? {}, field)
          ? args
          : { ...args, where: { ...args.where, ...hidden } },
      )
    const { post } = prisma.$extends({ query: { post: { findMany: unlessNamed, count: unlessNamed } } })
    const rows = await prisma.post.findMany({ where: hidden, orderBy: [{ [field]: 'asc' }, { id: 'asc' }] })
    expect([rows.length > 3, rows.length < (await prisma.post.count())]).toEqual([true, true])
    const sort = field === key ? [] : sortOf(field)
    await expectWalks((page) => fromPrisma(post, page, { key }), rows, { sort }, 3)
  })

  test.each([
    ['a test for a value', /"note":{"not":null/, { filter: [{ field: 'note', op: 'isNull', value: false }] }],
    ['a bound', /"id":{"gte?":\d/, { filter: [{ field: 'id', op: 'gte', value: 0 }] }],
    ["a cursor's own condition", /"Beta"/, { sort: sortOf('title') }],
  ])(
    'an extension that stands down for %s keeps its condition and its selection',
    async (_, sign, request) => {
      const own = (args) => ({ ...args, where: { ...args.where, published: true }, omit: { views: true } })
      const asks = (args) => sign.test(JSON.stringify(args.where ?? {}))
      const findMany = ({ args, query }) => query(asks(args) ? args : own(args))
      const count = ({ args, query }) => query(asks(args) ? args : { ...args, where: own(args).where })
      const { post } = prisma.$extends({ query: { post: { findMany, count } } })
      const orderBy = [...(request.sort ? [{ title: 'asc' }] : []), { id: 'asc' }]
      const rows = (await post.findMany({ orderBy })).filter(
        ({ note }) => request.filter?.[0].field !== 'note' || note !== null,
      )
      expect(rows.length).toBeGreaterThan(3)
      await expectWalks((page) => fromPrisma(post, page, { key: 'id' }), rows, request, 2)
    },
  )

  test("an extension that rewrites values does not get the user's own a second time", async () => {
    const shifted = (where) =>
      JSON.parse(JSON.stringify(where), (name, value) =>
        name === 'authorId' && value.gte ? { gte: value.gte - 100 } : value,
      )
    const { post } = prisma.$extends(rewriting(shifted))
    const query = { where: { authorId: { gte: 102 } } }
    const rows = await post.findMany({ ...query, orderBy: { id: 'asc' } })
    expect(rows.length).toBeGreaterThan(3)
    const filter = [{ field: 'authorId', op: 'gte', value: 101 }]
    await expectWalks((page) => fromPrisma(post, page, { query, key: 'id' }), rows, { filter }, 2)
  })

  test('an extension that stands down where a query names a field keeps what it makes of the rest', async () => {
    function unlessNamed({ args, query }) {
      const { where = {}, include } = args
      if (names(where, 'nick') || names(where, 'id')) return query(args)
      const posts = { where: { published: true }, select: { id: true }, orderBy: { id: 'asc' } }
      const OR = [{ nick: { not: null } }, { name: 'Al' }]
      return query({ ...args, where: { ...where, OR }, ...(include?.posts && { include: { posts } }) })
    }
    const { author } = prisma.$extends({ query: { author: { findMany: unlessNamed, count: unlessNamed } } })
    for (const where of [{}, { OR: [{ name: 'Bo' }] }, { OR: [] }]) {
      const query = { where, include: { posts: true } }
      const rows = await author.findMany({ ...query, orderBy: { id: 'asc' } })
      expect(rows).toHaveLength(3)
      const read = (page) => fromPrisma(author, page, { query, key: 'id' })
      await expectWalks(read, rows, {}, 1)
      await expectWalks(read, rows, { filter: [{ field: 'id', op: 'gte', value: 0 }] }, 1)
    }
  })

  const narrowing = (author) => (args) =>
    args.include?.author === true ? { ...args, include: { author } } : args
  const byDefault = (made) => (args) =>
    args.select || args.include || args.omit ? args : { ...args, ...made }
  test.each([
    ['a default select', byDefault({ select: { id: true, title: true } }), {}],
    ['a default select without the key', byDefault({ select: { views: true } }), {}],
    ['a default omit', byDefault({ omit: { note: true } }), {}],
    ['a default include and omit', byDefault({ include: { author: true }, omit: { note: true } }), {}],
    ['a select for a relation', narrowing({ select: { name: true } }), { include: { author: true } }],
    ['an omit for a relation', narrowing({ omit: { name: true } }), { include: { author: true } }],
    ['a condition for a relation', narrowing({ where: { id: 2 } }), { include: { author: true } }],
  ])('the fields that an order needs do not put out %s', async (_, change, query) => {
    const { post } = prisma.$extends({
      query: { post: { findMany: ({ args, query }) => query(change(args)) } },
    })
    const read = (page) => fromPrisma(post, page, { query, key: 'id' })
    for (const [field, order] of [
      ['author.name', { author: { name: 'asc' } }],
      ['author.id', { author: { id: 'asc' } }],
      ['title', { title: 'asc' }],
    ]) {
      const rows = await post.findMany({ ...query, orderBy: [order, { id: 'asc' }] })
      const items = []
      for (let next = null; items.length < rows.length; ) {
        const place = next ? { cursor: next } : { offset: items.length }
        const found = await read(pageOf({ sort: sortOf(field), limit: 13, ...place }))
        expect(found.items).not.toEqual([])
        items.push(...found.items)
        next = found.next
      }
      expect(items).toEqual(rows)
    }
  })

  test("an extension that masks the rows of the user's own selection does so under any sort", async () => {
    async function findMany({ args, query }) {
      const rows = await query({ ...args, take: Math.min(args.take ?? 99, 99) })
      return args.include || args.select ? rows : rows.map((row) => ({ ...row, note: '***' }))
    }
    const { post } = prisma.$extends({ query: { post: { findMany } } })
    const rows = await post.findMany({ orderBy: [{ author: { name: 'asc' } }, { id: 'asc' }] })
    await expectWalks(
      (page) => fromPrisma(post, page, { key: 'id' }),
      rows,
      { sort: sortOf('author.name') },
      9,
    )
  })

  test('rows whose key an extension changes cannot be read again, and are an error and not an empty page', async () => {
    const findMany = async ({ args, query }) =>
      (await query(args)).map((row) => ({ ...row, id: row.id + 1000 }))
    const { post } = prisma.$extends({ query: { post: { findMany } } })
    await expect(fromPrisma(post, pageOf({ sort: sortOf('author.name') }), { key: 'id' })).rejects.toThrow(
      /leave the key of a row/,
    )
  })

  test('a row whose relation an extension leaves out does not pass for one without it', async () => {
    const client = prisma.$extends(rewriting(withoutAl))
    const all = await client.post.findMany({ orderBy: { id: 'asc' }, include: { author: true } })
    expect(all.some(({ authorId }) => authorId === 1)).toBe(true)
    const seen = all.filter(({ authorId }) => authorId !== 1)
    const read = (page) => fromPrisma(client.post, page, { query: { include: { author: true } }, key: 'id' })
    for (const [test, passes] of [
      [{ field: 'author.name', op: 'isNull', value: true }, ({ author }) => !author],
      [{ field: 'author.nick', op: 'isNull', value: true }, ({ author }) => !author?.nick],
      [{ field: 'author.name', op: 'ne', value: 'nobody', orNull: true }, () => true],
    ])
      await expectWalks(read, seen.filter(passes), { filter: [test] }, 9)
  })

  test('an extension that drops the conditions on a field is a TypeError for that field alone', async () => {
    const client = prisma.$extends(rewriting((where) => ({ ...withoutAuthorId(where), authorId: 2 })))
    const read = reader(client)
    const sort = sortOf('authorId')
    const { next } = await read(pageOf({ sort, limit: 2 }))
    for (const page of [{ sort, cursor: next }, { filter: [{ field: 'authorId', op: 'eq', value: 1 }] }])
      await expect(read(pageOf(page))).rejects.toThrow(/keep a condition on each field.*authorId dropped/)
    const rows = await client.post.findMany({ where: { id: { gt: 2 } }, orderBy: { id: 'asc' } })
    await expectWalks(read, rows, { filter: AFTER_TWO }, 3)
  })

  test('an extension that changes the order is a TypeError, but a default order is no harm', async () => {
    const withOrder = (change) => prisma.$extends(changing(change))
    const pinned = { published: 'desc' }
    for (const change of [
      (args) => ({ ...args, orderBy: pinned }),
      (args) => ({ ...args, orderBy: [pinned, ...args.orderBy] }),
    ])
      await expect(reader(withOrder(change))(pageOf({}))).rejects.toThrow('leave the orderBy')
    await expectWalks(
      reader(withOrder((args) => ({ orderBy: pinned, ...args }))),
      await prisma.post.findMany({ orderBy: { id: 'asc' } }),
    )
  })

  test.each([
    ['a cache', caching],
    [
      'another client',
      () => ({ query: { post: { $allOperations: ({ operation, args }) => prisma.post[operation](args) } } }),
    ],
  ])("an extension's default AND holds behind %s, also for tenants that page at once", async (_, make) => {
    const before = prisma._executeRequest
    async function walks(authorId) {
      const scope = rewriting((where) => ({ AND: [{ authorId }], ...where }))
      const rows = await prisma.post.findMany({ where: { authorId }, orderBy: { id: 'asc' } })
      await expectWalks(reader(prisma.$extends(scope).$extends(make())), rows, {}, 2)
    }
    await Promise.all([0, 1, 2].map(walks))
    expect(prisma._executeRequest).toBe(before)
  })

  test('a person in no team gets no row from an extension that nests its OR beside a where', async () => {
    const nobody = { OR: [] }
    const client = prisma.$extends({
      query: {
        post: {
          $allOperations: ({ args, query }) =>
            query({ ...args, where: args.where ? { AND: [args.where, nobody] } : nobody }),
        },
      },
    })
    expect(await reader(client)(pageOf({ filter: AFTER_TWO }))).toMatchObject({ items: [], total: 0 })
  })

  test.each([
    ['hides a related row from every condition', 'author.name', rewriting(withoutAl)],
    [
      'includes the relation',
      'author.name',
      changing((args) => ({ ...args, include: { author: true, ...args.include } })),
    ],
    [
      'omits the related field',
      'author.name',
      changing((args) => ({ ...args, include: { author: { omit: { name: true } } } })),
    ],
    ['selects other fields', 'note', changing((args) => ({ ...args, select: { id: true, title: true } }))],
    ['omits the field', 'note', changing((args) => ({ ...args, omit: { ...args.omit, note: true } }))],
  ])('with an extension that %s, a sort by %s gives the items of findMany', async (_, field, extension) => {
    const client = prisma.$extends(extension)
    const app = withPagination((_, page) => reader(client)(page), { sortable: [field] })
    const orderBy = [field === 'note' ? { note: 'asc' } : { author: { name: 'asc' } }, { id: 'asc' }]
    const shapeOf = (item) => [item.id, Object.keys(item), Object.keys(item.author ?? {})]
    const items = (await walk(app, `/?sort=${field}&limit=5`)).flat()
    expect(items.map(shapeOf)).toEqual((await client.post.findMany({ orderBy })).map(shapeOf))
  })

  test("a sort through a relation that the user's include has a condition on gives every item", async () => {
    const query = { include: { author: { where: { id: { not: 1 } } } } }
    const app = withPagination((_, page) => fromPrisma(prisma.post, page, { query, key: 'id' }), {
      sortable: ['author.name'],
    })
    const expected = await prisma.post.findMany({
      ...query,
      orderBy: [{ author: { name: 'asc' } }, { id: 'asc' }],
    })
    expect((await walk(app, '/?sort=author.name&limit=5')).flat().map(({ id }) => id)).toEqual(
      expected.map(({ id }) => id),
    )
  })

  test("every call that an extension sees has the user's where", async () => {
    const seen = new Set()
    const client = prisma.$extends(rewriting((where) => seen.add(where.published) && where))
    const orderBy = [{ author: { name: 'asc' } }, { id: 'asc' }]
    const rows = await prisma.post.findMany({ where: { published: true }, orderBy })
    await expectWalks(reader(client, { published: true }), rows, { sort: sortOf('author.name') })
    expect([...seen]).toEqual([true])
  })

  const refusesSkip = changing((args) => (args.skip > 999 ? expect.unreachable() : args))
  const dropsUnknown = changing(({ withPagination: _, ...args }) => args)

  test.each([
    ['refuses a deep skip', refusesSkip],
    ['cuts one down', changing((args) => (args.skip > 999 ? { ...args, skip: 999 } : args))],
    ['drops arguments that it does not know', dropsUnknown],
  ])('a default AND on findMany alone holds behind an extension that %s', async (_, guard) => {
    const live = rewriting((where) => ({ AND: [{ id: { notIn: [9, 20] } }], ...where }), 'findMany')
    const client = prisma.$extends(guard).$extends(live)
    await expectWalks(reader(client), await client.post.findMany({ orderBy: { id: 'asc' } }), {}, 7)
  })

  test.each([
    ['refuses', () => expect.unreachable()],
    ['cuts down', (args) => ({ ...args, skip: 10 })],
  ])('an extension that %s a skip beyond 10 spoils no total, and repeats no row', async (_, change) => {
    using _warn = vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text))
    const client = prisma.$extends(changing((args) => (args.skip > 10 ? change(args) : args)))
    expect((await reader(client)(pageOf({ limit: 5 }))).total).toBe(36)
    expect(
      (await reader(client.$extends(EXTENSIONS['forgets count']))(pageOf({ limit: 5 }))).total,
    ).toBeUndefined()
    await expect(reader(client)(pageOf({ limit: 5, offset: 20 }))).rejects.toThrow(
      /too deep|not to be reached/,
    )
  })

  test('behind extensions that cannot be watched, a filter is a TypeError, and links use offsets', async () => {
    const live = rewriting((where) => ({ AND: [{ id: { notIn: [9, 20] } }], ...where }), 'findMany')
    const client = prisma.$extends(live).$extends(refusesSkip).$extends(dropsUnknown)
    await expect(reader(client)(pageOf({ filter: AFTER_TWO }))).rejects.toThrow('pass on an unknown argument')
    const items = (
      await walk(
        withPagination((_, page) => reader(client)(page)),
        '/?limit=7',
      )
    ).flat()
    expect(items.map(({ id }) => id)).toEqual(
      (await client.post.findMany({ orderBy: { id: 'asc' } })).map(({ id }) => id),
    )
  })

  test.each([
    ['by itself', {}],
    ['behind a default take', changing((args) => ({ ...args, take: args.take || 3 }))],
  ])('a cache that overlooks our mark keeps only true answers, %s', async (_, before) => {
    const kept = new Map()
    async function cached({ operation, args, query }) {
      const { withPagination: _mark, ...known } = args
      const key = JSON.stringify([operation, known])
      if (!kept.has(key)) kept.set(key, await query(args))
      return kept.get(key)
    }
    const client = prisma.$extends(before).$extends({ query: { post: { $allOperations: cached } } })
    await expectWalks(
      reader(client, { published: true }),
      await prisma.post.findMany({ where: { published: true }, orderBy: { id: 'asc' } }),
      {},
      12,
    )
    for (const [key, answer] of kept) {
      const [operation, args] = JSON.parse(key)
      expect(answer, key).toEqual(await prisma.post[operation](args))
    }
  })

  test('an extension that answers with no rows by itself gives none under a filter too', async () => {
    const client = prisma.$extends({ query: { post: { findMany: async () => [] } } })
    expect(await reader(client)(pageOf({ filter: AFTER_TWO }))).toMatchObject({ items: [], total: 0 })
  })

  test('a count that an extension gives a take is corrected', async () => {
    const client = prisma.$extends({
      query: { post: { $allOperations: ({ args, query }) => query({ take: 10, ...args }) } },
    })
    expect((await reader(client)(pageOf({ limit: 5 }))).total).toBe(36)
  })

  test("a cache key of the user's own is not used, so it holds none of our answers", async () => {
    using _ = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const keys = []
    const client = prisma.$extends(
      changing(({ cache, ...args }) => {
        if (cache) keys.push(cache.key)
        return args
      }),
    )
    const read = (page) => fromPrisma(client.post, page, { query: { cache: { key: 'mine' } }, key: 'id' })
    await expectWalks(read, await prisma.post.findMany({ orderBy: { id: 'asc' } }), {}, 12)
    expect(keys).toEqual([])
  })

  test("a sort can place a required relation's NULLs only while there are none", async () => {
    const { id: storyId } = await prisma.story.create({ data: { id: 9000, title: 'a' } })
    await prisma.quip.createMany({ data: [1, 2].map((id) => ({ id, storyId })) })
    const sort = [{ field: 'story.title', direction: 'asc', nulls: 'last' }]
    const read = () => fromPrisma(prisma.quip, pageOf({ sort }), { key: 'id' })
    expect((await read()).total).toBe(2)
    await prisma.story.deleteMany({ where: { id: storyId } })
    await expect(read()).rejects.toMatchObject({ code: 'invalid_sort' })
  })

  test('an extension that narrows a relation unless it sees its own field loses no row to a cursor', async () => {
    const narrowed = (where) =>
      JSON.parse(JSON.stringify(where), (name, inner) =>
        name === 'is' && !('name' in inner) ? { ...inner, name: 'Al' } : inner,
      )
    const { post } = prisma.$extends(rewriting(narrowed))
    const result = await fromPrisma(post, pageOf({ sort: sortOf('author.name'), limit: 3 }), { key: 'id' })
    expect(result).toMatchObject({ hasMore: true })
    expect(result.next).toBeUndefined()
  })

  test('a key that points to a row which is not there, as under row-level security, sorts with the NULLs', async () => {
    const [{ id, authorId }] = await prisma.post.findMany({ where: { authorId: 0 } })
    await prisma.post.update({ where: { id }, data: { authorId: 99 } })
    for (const direction of ['asc', 'desc']) {
      const rows = await prisma.post.findMany({
        orderBy: [{ author: { name: direction } }, { id: direction }],
      })
      await expectWalks(reader(prisma), rows, { sort: [{ field: 'author.name', direction }] }, 3)
    }
    await prisma.post.update({ where: { id }, data: { authorId } })
  })

  test('an extension that erases every condition of ours is a TypeError', async () => {
    const client = prisma.$extends({
      query: { post: { findMany: ({ args, query }) => query({ ...args, where: { published: true } }) } },
    })
    await expect(reader(client)(pageOf({ filter: AFTER_TWO }))).rejects.toThrow("the client's extensions")
  })

  test('a count that is far more than findMany has is not told', async () => {
    using _ = vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text))
    const client = prisma.$extends({ query: { post: { count: async () => 5000 } } })
    const { items, total } = await reader(client)(pageOf({ limit: 2 }))
    expect([items.length, total, warnings]).toEqual([
      2,
      undefined,
      [expect.stringMatching(/Extend count too/)],
    ])
  })

  test('a where that is inherited counts, and one that is no object is a TypeError', async () => {
    expect((await reader(prisma, Object.create({ id: 3 }))(pageOf({}))).total).toBe(1)
    for (const where of [null, Promise.resolve({ id: 3 }), [{ id: 3 }]])
      await expect(reader(prisma, where)(pageOf({}))).rejects.toThrow('the where of query')
  })

  test('an offset that Prisma would wrap round is a 400', () =>
    expect(reader(prisma)(pageOf({ offset: 2 ** 32 }))).rejects.toMatchObject({ code: 'offset_too_large' }))
}
