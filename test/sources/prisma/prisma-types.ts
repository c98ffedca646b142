// The items of fromPrisma have the type that findMany gives. This is compiled beside a generated client.
import { loadPage, type Page } from 'with-pagination'
import { fields } from 'with-pagination/filters'
import { fromPrisma } from 'with-pagination/prisma'
import type { PrismaClient } from './generated/client.ts'
import { Level } from './generated/enums.ts'
import { same } from './same.ts'

type Mutual<One, Other> = [One, Other, keyof One] extends [Other, One, keyof Other] ? true : false
const fits = <Ours, Theirs>(
  _ours: { items: readonly Ours[] },
  _theirs: Theirs[],
  equal: Mutual<Ours, Theirs>,
) => equal

export async function typed({ post, author }: PrismaClient, page: Page) {
  fits(await fromPrisma(post, page, { key: 'id' }), await post.findMany(), true)
  const included = { where: { published: true }, include: { author: true }, omit: { note: true } } as const
  fits(await fromPrisma(post, page, { query: included, key: 'id' }), await post.findMany(included), true)
  const selected = {
    select: { name: true, posts: { select: { at: true, price: true } }, _count: true },
  } as const
  fits(await fromPrisma(author, page, { query: selected, key: 'id' }), await author.findMany(selected), true)

  const { items } = await fromPrisma(post, page, {
    query: {
      select: { views: true, title: false },
      where: { OR: [{ id: { in: [1] } }, { at: new Date() }] },
      orderBy: [{ at: 'desc' }],
    },
    key: 'id',
  })
  same<(typeof items)[number], { views: bigint }>(true)
  const posts = (page: Page) => fromPrisma(post, page, { query: included, key: 'id' })
  const levels = Object.values(Level)
  await loadPage(
    '',
    posts,
    fields({ price: 'number', views: 'bigint', level: levels, 'author.name': 'string' }),
  )
  await loadPage('', posts, fields({ note: 'string' }, { unchecked: ['note'] }))
  // @ts-expect-error: the query omits it
  await loadPage('', posts, fields({ note: 'string' }))
  // @ts-expect-error: an author has no such field
  await loadPage('', posts, fields({ 'author.title': 'string' }))
  // @ts-expect-error: a post has no such field
  await fromPrisma(post, page, { key: 'uuid' })
  // @ts-expect-error: published is a boolean
  await fromPrisma(post, page, { query: { where: { published: 1 } }, key: 'id' })
}
