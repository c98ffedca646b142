import type { Answer, List } from './endpoint.ts'
import { Problem } from './problem.ts'

export const MAX_ITEMS = 5000

/** A view's items as its largest pages give them. Every other request is compared with these. */
export interface Reading {
  list: List
  items: unknown[]
  /** It stopped at `MAX_ITEMS`. */
  isCut: boolean
  /** It went from page to page by cursors, so a fault of theirs can be in it. */
  usedCursors: boolean
  first: Answer
}

/** A client that counts pages skips what a short page leaves out, unless a cursor leads it on. */
export function demandFull({ request, items, limit, hasMore, next }: Answer): void {
  if (hasMore && !next && items.length < limit)
    throw new Problem(
      request,
      `gives only ${items.length} items although more follow, so a client that asks by page number loses some`,
      'The store may cap its pages, in which case maxLimit must be within the cap. Or the handler drops items after it has fetched a page.',
    )
}

export async function readAll(list: List): Promise<Reading> {
  const limit = list.settings.maxLimit
  const first = await list.ask({ limit, counts: true })
  let items = [...first.items]
  // A handler may open at a later page, as a chat does.
  for (let { prev } = first; prev && first.offset === undefined && items.length <= MAX_ITEMS; ) {
    const before = await list.ask({ limit, cursor: prev })
    items = [...before.items, ...items]
    prev = before.prev
  }
  for (let answer = first; answer.hasMore && items.length <= MAX_ITEMS; ) {
    const before = answer
    answer = await list.ask(before.next ? { limit, cursor: before.next } : { limit, offset: items.length })
    // If nothing follows after all, it was the total that was wrong.
    if (answer.items.length > 0) demandFull(before)
    items = [...items, ...answer.items]
  }
  const usedCursors = first.hasMore && !!first.next
  return { list, items: items.slice(0, MAX_ITEMS), isCut: items.length > MAX_ITEMS, usedCursors, first }
}

export function demandTotal({ request, total }: Answer, { items, isCut, list }: Reading): void {
  if (isCut || total === undefined || total === items.length) return
  throw new Problem(
    request,
    `gives the total ${total}, but pages of ${list.settings.maxLimit} give ${items.length} items`,
    total > items.length
      ? 'Either the count lacks a condition that the items have, or items are lost, as when a store caps its pages.'
      : 'Either the count leaves out some items, or the pages repeat them.',
  )
}
