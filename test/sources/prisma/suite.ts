// What fromPrisma must do on any database. The oracle is Prisma's own findMany.
import { expect, test } from 'vitest'
import { fromArray, loadPage, withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromPrisma } from 'with-pagination/prisma'
import { checkEndpoint } from 'with-pagination/testing'
import { sealCursor, utf8 } from '../../../src/sources/cursor.ts'
import { expectLogic } from '../../filters/logic.ts'
import { importExample } from '../../support/docs.ts'
import { get, walk } from '../../support/http.ts'
import { pageOf } from '../counted/stores.ts'
import { expectAsArray, optionsOf, postsOf, requestsOf } from '../lists/posts.ts'
import { expectPositions, NOT_FOUND } from '../positions/suite.ts'
import { expectWalks, sortOf } from '../store/walks.ts'
import { POSTS } from './rows.ts'

const FILTERS = filters(
  {
    id: 'number',
    title: 'string',
    note: 'string',
    level: 'string',
    published: 'boolean',
    at: 'date',
    views: 'bigint',
    'author.name': 'string',
  },
  { search: ['title', 'author.name'] },
)

export function prismaSuite(prisma, isSqlite) {
  const reader =
    (query, model = prisma.post, key = 'id') =>
    (page) =>
      fromPrisma(model, page, { query, key })
  const app = () => withPagination((_, page) => reader({})(page), { filters: FILTERS })

  test.each(['id', '-level', 'published,-at last', 'author.name'])(
    'opens at an item or at its end, by %s',
    async (sort) => {
      const read = reader({ where: { id: { gt: 15 } }, omit: { note: true } })
      const page = { sort: sortOf(sort), limit: 6 }
      const { items } = await read(pageOf({ ...page, limit: 50 }))
      await expectPositions(read, items, page, [0, 9, 18])
      for (const key of ['3', '99', 'abc', '1.5', '99999999999'])
        await expect(read(pageOf({ cursor: `at:${key}` })), key).rejects.toMatchObject(NOT_FOUND)
    },
  )

  test('opens at a compound key, and at no text that is not a uuid', async () => {
    const votes = reader({}, prisma.vote, ['postId', 'voter'])
    expect((await votes(pageOf({ cursor: 'at:[2,"v3"]' }))).items[0]).toMatchObject({
      postId: 2,
      voter: 'v3',
    })
    await expect(reader({}, prisma.device, 'token')(pageOf({ cursor: 'at:x' }))).rejects.toMatchObject(
      NOT_FOUND,
    )
    await expect(reader({}, prisma.device)(pageOf({ cursor: 'last' }))).rejects.toMatchObject({
      code: 'invalid_cursor',
    })
  })

  test('a to-many relation, or a scalar list, means what an array does', async () => {
    const stories = postsOf(30).map(({ id, title, tags, sizes }) => ({
      id,
      title,
      tags: tags.map((name) => ({ name })),
      sizes: sizes.filter((size) => size !== null),
    }))
    for (const { tags, sizes, ...story } of stories) {
      const marks = { create: sizes.map((size, at) => ({ id: story.id * 10 + at, size })) }
      const create = tags.map((tag, at) => ({ id: story.id * 10 + at, ...tag }))
      // A scalar list that is left out is NULL.
      await prisma.story.create({
        data: { ...story, tags: { create }, marks, ...(!isSqlite && sizes.length > 0 && { sizes }) },
      })
    }
    const items = stories.map((story) => ({ ...story, marks: story.sizes.map((size) => ({ size })) }))
    for (const sizes of isSqlite ? ['marks.size'] : ['marks.size', 'sizes']) {
      const names = { tags: 'tags.name', sizes, wholeSizes: sizes === 'sizes' }
      for (const client of [prisma, prisma.$extends({})])
        await expectAsArray(reader({}, client.story), items, requestsOf(1, 50, names), optionsOf(names))
    }
    const refused = loadPage('?sizes[gt]=1', reader({}, prisma.story), optionsOf())
    if (!isSqlite) await expect(refused).rejects.toThrow(/only by whole values/)
    else await expect(refused).rejects.toThrow(/a single value of Story/)
  })

  test('checkEndpoint finds nothing', async () => {
    const options = { sortable: ['level', 'price', 'author.name'], filters: FILTERS }
    const handler = reader({ include: { author: true }, omit: { note: true } })
    expect((await checkEndpoint('/', handler, options)).problems).toEqual([])
  })

  test.each([
    ['note', [{ note: 'asc' }, { id: 'asc' }]],
    ['-level', [{ level: 'desc' }, { id: 'desc' }]],
    ['published,-level', [{ published: 'asc' }, { level: 'desc' }, { id: 'asc' }]],
    ['price,views', [{ price: 'asc' }, { views: 'asc' }, { id: 'asc' }]],
    ['-at last', [{ at: { sort: 'desc', nulls: 'last' } }, { id: 'desc' }]],
    ['at first,title last', [{ at: { sort: 'asc', nulls: 'first' } }, { title: 'asc' }, { id: 'asc' }]],
    ['author.name', [{ author: { name: 'asc' } }, { id: 'asc' }]],
    [
      '-author.nick,author.level',
      [{ author: { nick: 'desc' } }, { author: { level: 'asc' } }, { id: 'asc' }],
    ],
  ])('sorted by %s, whatever the query selects', async (sort, orderBy) => {
    for (const query of [
      { omit: { note: true } },
      { where: { id: { gt: 2 } }, select: { title: true, author: { select: { id: true } } } },
    ])
      await expectWalks(reader(query), await prisma.post.findMany({ ...query, orderBy }), {
        sort: sortOf(sort),
      })
  })

  test("a compound key, the query's own order, an extended client and a transaction", async () => {
    const orderBy = [{ weight: 'desc' }, { postId: 'desc' }, { voter: 'desc' }]
    const expected = await prisma.vote.findMany({ orderBy })
    const read = (client) => reader({ orderBy: { weight: 'desc' } }, client.vote, ['postId', 'voter'])
    await expectWalks(read(prisma.$extends({})), expected)
    await prisma.$transaction((client) => expectWalks(read(client), expected))
  })

  test.each(['level', 'title'])("by %s, a walk goes on when each cursor's row is deleted", async (field) => {
    const expected = await prisma.post.findMany({ orderBy: [{ [field]: 'asc' }, { id: 'asc' }] })
    const seen = []
    for (let page = { hasMore: true }; page.hasMore; ) {
      page = await reader({})(pageOf({ sort: sortOf(field), limit: 5, cursor: page.next }))
      seen.push(...page.items)
      await prisma.post.delete({ where: { id: seen.at(-1).id } })
    }
    await prisma.post.deleteMany()
    await prisma.post.createMany({ data: POSTS })
    expect(seen).toEqual(expected)
  })

  test.each([
    'q=ALPHA',
    'q=al',
    'title=ilike.alpha',
    'title=ilike._eta',
    'id_gt=4.5&id_lte=9.5',
    'id=2.5,3',
    'published=true,false&published_gt=false',
    'level=low&level=high',
    'views=9007199254740993',
    'at_gt=2023-11-14T22:13:20Z',
    'at_lte=2023-11-14T22:13:20.000999Z',
    'author.name=is.null',
    'title=not.is.null&note=not.in.(x)',
    "$filter=author/name ne 'Al'&$format=json",
    'title=is.null',
    ...(isSqlite ? [] : ['q=0%25', 'q=_', 'title=like.a*']),
  ])('?%s narrows the query as fromArray would', async (params) => {
    const query = { where: { OR: [{ id: { lt: 20 } }, { id: { gt: 25 } }] }, include: { author: true } }
    const all = await prisma.post.findMany({ ...query, orderBy: { id: 'asc' } })
    let expected: unknown
    const both = withPagination(
      async (_, page) => {
        expected = fromArray(all, { ...page, limit: 99 }).items
        await expectWalks(reader(query), expected, { filter: page.filter })
        return { items: [] }
      },
      { filters: FILTERS },
    )
    expect((await get(both, `/?${params}`)).status).toBe(200)
    expect(expected.length > 0).toBe(params !== 'title=is.null')
  })

  test('random trees of or and not agree with a plain evaluator', async () => {
    const values = { note: ['x', 'y'], title: ['Alpha', 'Beta'], authorId: [0, 1, 2] }
    await expectLogic(
      reader({ where: { published: true } }),
      POSTS.filter(({ published }) => published),
      values,
      60,
    )
  })

  test('a value that fits no row of its column is a 400', async () => {
    for (const params of ['level=top', ...(isSqlite ? ['q=50%25'] : ['id=3000000000'])])
      expect(await (await get(app(), `/?${params}`)).json(), params).toMatchObject({ code: 'invalid_filter' })
    for (const [tag, text] of [
      [1, 'x'],
      [2, '1.5'],
      [2, '1e30'],
      [5, '0'],
      [6, 'x'],
      [0, ''],
      ...(isSqlite ? [] : [[2, '3e9']]),
    ]) {
      const cursor = sealCursor('["store","id","asc"]', [0, tag, 0, text.length, ...utf8(text)])
      expect(await (await get(app(), `/?cursor=${cursor}`)).json(), text).toMatchObject({
        code: 'invalid_cursor',
      })
    }
  })

  test('mistakes are TypeErrors', async () => {
    for (const name of ['take', 'skip', 'cursor', 'distinct'])
      await expect(reader({ [name]: 1 })(pageOf({}))).rejects.toThrow(`the ${name} of query`)
    await expect(reader({}, prisma)(pageOf({}))).rejects.toThrow('a model of Prisma 7')
    await expect(reader({}, prisma.author)(pageOf({ sort: sortOf('posts.id') }))).rejects.toThrow('to-one')
    await expect(
      reader({ orderBy: { posts: { _count: 'asc' } } }, prisma.author)(pageOf({})),
    ).rejects.toThrow('_count')
  })

  test("the docs' example", async () => {
    const { postsIn } = await importExample('docs/recipes/orms.md', 'const postsIn')
    const items = (await walk(postsIn(prisma), '/?sort=-title&author.name=Al&limit=2')).flat()
    expect(items.map(({ author }) => author.name)).toEqual(
      POSTS.filter((post) => post.published && post.authorId === 1).map(() => 'Al'),
    )
  })
}
