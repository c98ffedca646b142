import { random } from '../../support/random.ts'
import { tablesOf } from './generate.ts'

const r = random(5)
const orNull = (values) => (r.chance(25) ? null : r.pick(values))
const LEVELS = ['low', 'mid', 'high']
const AUTHORS = ['Bo', 'Al', 'Cy'].map((name, id) => ({
  id,
  name,
  nick: id === 1 ? null : name,
  level: LEVELS[id],
}))
export const POSTS = r.list(36, (id) => ({
  id,
  title: r.pick(['Alpha', 'alphabet', 'Beta', '50% off', 'a_b']),
  note: orNull(['x', 'y']),
  level: orNull(LEVELS),
  published: r.chance(70),
  price: orNull(['9.5', '10', '0.125']),
  views: 2n ** 53n + BigInt(r.int(3)),
  at: orNull([0, 1, 86_400_000].map((time) => new Date(1.7e12 + time))),
  authorId: orNull([0, 1, 2]),
}))
const VOTES = r.list(20, (at) => ({ postId: at % 4, voter: `v${at >> 2}`, weight: r.pick([0.1, 0.1 + 0.2]) }))

export const DEVICES = r.list(9, (serial) => ({
  id: new Uint8Array([serial, 255]),
  serial,
  token: `00000000-0000-4000-8000-00000000000${serial}`,
  address: `10.0.0.${serial}`,
  day: new Date(Date.UTC(2026, 0, 1 + (serial % 3))),
  load: 0.5,
  größe: serial % 2,
}))

export async function load(prisma, isSqlite, posts = POSTS) {
  for (const sql of tablesOf(isSqlite)) await prisma.$executeRawUnsafe(sql)
  await prisma.author.createMany({ data: AUTHORS })
  await prisma.post.createMany({ data: posts })
  await prisma.vote.createMany({ data: VOTES })
  await prisma.device.createMany({ data: DEVICES })
}
