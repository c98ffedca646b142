// What must compile with `fields`. What must not is in mistakes.ts.
import {
  fromArray,
  loadAll,
  loadPage,
  type Page,
  type PageResult,
  type PaginationOptions,
  paginate,
  withPagination,
} from 'with-pagination'
import { type D1Like, fromD1 } from 'with-pagination/cloudflare'
import { fields, filters } from 'with-pagination/filters'
import { openapi } from 'with-pagination/openapi'
import { same } from './same.js'

interface Post {
  id: number
  title: string & { brand: 'title' }
  status: 'draft' | 'live' | 'gone'
  stars: 1 | 2 | 3
  views: bigint
  price: { toNumber(): number }
  isPinned: 0 | 1
  createdAt: Date
  editedAt: string | null
  note?: string
  tags: readonly string[]
  extra: unknown
  meta: Record<string, number>
  author: { name: string; team?: { id: number } } | null
  'flat.name': string
}
declare const posts: Post[]
declare const db: D1Like
declare const request: Request
declare const statuses: string[]
const listPosts = (page: Page) => fromArray(posts, page)

export const all = fields(
  {
    id: 'number',
    title: (text) => text.trim(),
    status: ['draft', 'live'],
    stars: [1, 2],
    views: 'bigint',
    price: 'number',
    isPinned: 'boolean',
    createdAt: 'date',
    editedAt: 'date',
    note: statuses,
    tags: 'string',
    extra: 'date',
    'extra.any.depth': 'number',
    'meta.anything': 'number',
    'author.name': 'string',
    'author.team.id': 'number',
    'flat.name': 'string',
    score: 'number',
  },
  { sort: ['title', 'score'], search: ['title', 'id', 'body'], unchecked: ['score', 'body'], logic: true },
)

export const spread = { ...all, maxLimit: 10 }

const app = withPagination((_request, page, _env: { key: string }) => listPosts(page), all)
same<Parameters<typeof app>, [Request, { key: string }]>(true)
paginate(request, async (page) => (page.cursor ? new Response() : listPosts(page)), {
  maxLimit: 100,
  ...all,
  allowParams: ['view'],
  envelope: ({ items }) => same<typeof items, readonly Post[]>(true),
})
const loaded = await loadPage('', listPosts, all)
same<typeof loaded.items, readonly Post[]>(true)
for await (const post of loadAll('', listPosts, { ...all })) same<typeof post, Post>(true)
openapi(all, {})

// Rows without a type take any declaration.
const guessed = fields({ anything: 'number', 'at.all': ['a'] }, { search: ['more'] })
withPagination((_request, page) => fromD1(db, page, { sql: '', key: 'id' }), guessed)
// biome-ignore lint/suspicious/noExplicitAny: as many drivers type their rows
withPagination((_request, page) => fromD1<any>(db, page, { sql: '', key: 'id' }), guessed)
withPagination((_request, page) => fromD1<object>(db, page, { sql: '', key: 'id' }), guessed)
withPagination(() => ({ items: [] as unknown[] }), guessed)
withPagination(() => ({ items: [] }), guessed)

// So do items whose declaration has no fixed names, and options that are annotated without their items.
declare const loose: Record<string, 'string' | 'number'>
loadPage('', listPosts, fields(loose))
const annotated: PaginationOptions = guessed
loadPage('', listPosts, annotated)
loadPage('', listPosts, { sortable: ['titel'], filters: filters({ titel: 'number' }) })

// A field needs to be in only one kind of item.
declare const events: ({ kind: 'sale'; sum: number } | { kind: 'visit'; path: string })[]
loadPage('', (page) => fromArray(events, page), fields({ kind: ['sale', 'visit'], sum: 'number' }))

// A function of the user's own passes the check on.
export const list = <Item>(handler: (page: Page) => PageResult<Item>, options: PaginationOptions<Item>) =>
  withPagination((_request, page) => handler(page), { maxLimit: 10, ...options })
list(listPosts, all)
