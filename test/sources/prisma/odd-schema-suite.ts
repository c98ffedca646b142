// Schemas and clients that are out of the ordinary. `connect(options)` makes another client.
import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { fromPrisma } from 'with-pagination/prisma'
import { walk } from '../../support/http.ts'
import { expectWalks, sortOf } from '../store/walks.ts'

const FIELDS = {
  serial: 'number',
  token: 'string',
  address: 'string',
  day: 'date',
  load: 'number',
  größe: 'number',
}

export const devicesIn = (client, key = 'serial') =>
  withPagination((_, page) => fromPrisma(client.device, page, { key }), {
    sortable: Object.keys(FIELDS),
    filters: filters(FIELDS),
  })

export function oddSchemaSuite(prisma, connect) {
  const serialsOf = async (app, path) => (await walk(app, path)).flat().map(({ serial }) => serial)

  test('a key of bytes is walked by offsets', async () => {
    expect(await serialsOf(devicesIn(prisma, 'id'), '/?limit=2')).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8])
  })

  test('a name that is not ASCII, a uuid, an address and a day can be sorted and filtered by', async () => {
    for (const [params, serials] of [
      ['sort=größe,-token', [8, 6, 4, 2, 0, 7, 5, 3, 1]],
      ['größe=1&sort=-address', [7, 5, 3, 1]],
      ['address=10.0.0.4', [4]],
      ['sort=day', [0, 3, 6, 1, 4, 7, 2, 5, 8]],
    ])
      expect(await serialsOf(devicesIn(prisma), `/?${params}&limit=2`), params).toEqual(serials)
  })

  test('a field that the whole client omits can be sorted by, and stays out of the items', async () => {
    const client = connect({ omit: { post: { title: true }, author: { name: true } } })
    const query = { include: { author: true } }
    const orderBy = [{ title: 'asc' }, { author: { name: 'asc' } }, { id: 'asc' }]
    const expected = await client.post.findMany({ ...query, orderBy })
    expect(expected[0]).not.toHaveProperty('title')
    await expectWalks((page) => fromPrisma(client.post, page, { query, key: 'id' }), expected, {
      sort: sortOf('title,author.name'),
    })
    await client.$disconnect()
  })

  test('a sort field that an extension has turned into text is walked by offsets', async () => {
    const client = prisma.$extends({
      result: { device: { day: { needs: { day: true }, compute: ({ day }) => day.toDateString() } } },
    })
    expect(await serialsOf(devicesIn(client), '/?sort=day&limit=2')).toEqual([0, 3, 6, 1, 4, 7, 2, 5, 8])
  })

  test.each([
    ['masks', 'title', (title) => `${title[0]}…`],
    ['gives a default', 'note', (note) => note ?? 'none'],
    ['puts in capitals', 'level', (level) => level?.toUpperCase() ?? null],
  ])('so is one that an extension %s, in both directions', async (_, field, change) => {
    const client = prisma.$extends({
      result: { post: { [field]: { needs: { [field]: true }, compute: (post) => change(post[field]) } } },
    })
    const app = withPagination((_, page) => fromPrisma(client.post, page, { key: 'id' }), {
      sortable: [field],
    })
    const idsOf = (items) => items.flat().map(({ id }) => id)
    const ids = idsOf(await prisma.post.findMany({ orderBy: [{ [field]: 'asc' }, { id: 'asc' }] }))
    expect(idsOf(await walk(app, `/?sort=${field}&limit=4`))).toEqual(ids)
    expect(idsOf((await walk(app, `/?sort=${field}&limit=4&offset=32`, 'prev')).reverse())).toEqual(ids)
  })
}
