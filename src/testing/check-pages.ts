// Walks a view in small pages, by offset and by cursor in both directions, and compares each page with its reading.

import { isMissing, valueAt } from '../sources/field.ts'
import { cutsOf } from './cuts.ts'
import type { Answer } from './endpoint.ts'
import type { Identity } from './identity.ts'
import { shortened } from './identity.ts'
import type { Attempt } from './problem.ts'
import { Problem } from './problem.ts'
import type { Reading } from './read-all.ts'
import { demandFull, demandTotal } from './read-all.ts'
import { looseTextOf } from './values.ts'

interface Walk extends Reading {
  cuts: readonly number[]
  /** Of the reading's items. */
  names: readonly string[]
  nameOf: Identity
}

/** Why a cursor that was made at one item does not lead to its neighbour. */
export function cursorFault(from: unknown, to: unknown, field: string | undefined): string {
  if (field === undefined)
    return 'The cursor must hold each field of the order, with NULLs too, and a key that no two items share.'
  const [one, other] = [valueAt(from, field), valueAt(to, field)]
  if (isMissing(one) || isMissing(other))
    return 'The cursor goes wrong at NULLs, which fail every comparison in SQL and need a test of their own.'
  return looseTextOf(one) === looseTextOf(other)
    ? 'The cursor goes wrong between tied items. It must also hold a key that no two items share.'
    : 'The cursor is not compared in the same way as the items are sorted, or its value is rounded.'
}

const UNSTABLE = 'The order is not stable. It must end in a key that no two items share.'

function offsetFault({ names }: Walk, { offset }: Answer, got: readonly string[]): string {
  if (offset === 0) return UNSTABLE
  const start = names.indexOf(got[0] as string)
  const isInOrder = got.every((name, at) => name === names[start + at])
  if (offset === undefined || (start === 0 && isInOrder))
    return "The handler ignores page.offset. If it pages only by cursor, set pagesBy: 'cursor'."
  return isInOrder && got.length > 1
    ? 'The handler skips another number of items than page.offset.'
    : UNSTABLE
}

/** `start` is the position that the page must start at. `reasonFor` gets the first position at which it is wrong. */
function demandItems(
  walk: Walk,
  { request, items }: Answer,
  start: number,
  reasonFor: (position: number, got: string[]) => string,
): void {
  const { names, nameOf, isCut, list } = walk
  const got = items.map(nameOf)
  const at = got.findIndex((name, at) => name !== names[start + at])
  if (at < 0 || (isCut && start + at >= names.length)) return
  const [name, wanted] = [got[at] as string, names[start + at]]
  if (wanted === undefined && !names.includes(name))
    throw new Problem(
      request,
      `gives ${shortened(name)}, but pages of ${list.settings.maxLimit} end without it after ${names.length} items`,
      'A short page is taken for the last one, so the store may cap its pages. Keep maxLimit within the cap.',
    )
  const place = wanted === undefined ? 'again' : `where ${shortened(wanted)} belongs`
  const effect = `gives ${shortened(name)} ${place}, so items are lost or repeated`
  throw new Problem(request, effect, reasonFor(start + at, got))
}

const endsEarly = ({ request }: Answer, left: number, reason: string): Problem =>
  new Problem(request, `ends the walk, but ${left} more of the items must come`, reason)

/** The last page asks for more than is left, to see whether more comes. */
function limitAfter({ cuts, items, list }: Walk, at: number): number {
  const end = cuts.find((cut) => cut > at) ?? Math.max(at, items.length) + 2
  return Math.min(end - at, list.settings.maxLimit)
}

function limitBefore({ cuts, list }: Walk, at: number): number {
  return Math.min(at - (cuts.findLast((cut) => cut < at) ?? 0), list.settings.maxLimit)
}

async function byOffset(walk: Walk): Promise<void> {
  const { list, items, isCut } = walk
  for (let offset = 0; offset <= list.settings.maxOffset && !(isCut && offset >= items.length); ) {
    const answer = await list.ask({ offset, limit: limitAfter(walk, offset), counts: true })
    demandItems(walk, answer, offset, (_, got) => offsetFault(walk, answer, got))
    demandTotal(answer, walk)
    demandFull(answer)
    offset += answer.items.length
    if (!answer.hasMore && offset < items.length)
      throw endsEarly(answer, items.length - offset, 'The handler gives a short page, or a wrong hasMore.')
    if (!answer.hasMore || answer.items.length === 0) return
  }
}

const BACK =
  'On the way back, read the items before the cursor in the opposite order, and then turn them round.'

/** Follows `prev` from a page that starts at this position. */
async function back(walk: Walk, from: Answer, start: number): Promise<void> {
  const { list, items } = walk
  for (let answer = from, at = start; at > 0; at -= answer.items.length) {
    const reason = `${BACK} ${cursorFault(items[at], items[at - 1], list.sort?.field)}`
    if (!answer.prev) throw endsEarly(answer, at, reason)
    answer = await list.ask({ cursor: answer.prev, limit: limitBefore(walk, at) })
    demandItems(walk, answer, at - answer.items.length, () => reason)
  }
}

/** After a page of one item, a cursor that includes its own item looks like one that is ignored. */
const restartFault = (start: number): string =>
  `The handler ignores page.cursor${start > 1 ? '' : ', or starts at the last item of the page before'}.`

async function byCursor(walk: Walk): Promise<void> {
  const { list, items, names, nameOf, isCut } = walk
  const faultAt = (at: number): string => cursorFault(items[at - 1], items[at], list.sort?.field)
  let answer = await list.ask({ limit: limitAfter(walk, 0) })
  let start = answer.offset ?? names.length - answer.items.length
  if (answer.offset === undefined && answer.hasMore) start = names.indexOf(nameOf(answer.items[0]))
  demandItems(walk, answer, start, () => UNSTABLE)
  let at = start + answer.items.length
  let turn = { answer, start }
  for (let counts = true; answer.hasMore && answer.next && !(isCut && at >= items.length); counts = false) {
    start = at
    answer = await list.ask({ cursor: answer.next, limit: limitAfter(walk, at), counts })
    demandItems(walk, answer, start, (position, got) =>
      got[0] === names[0] ? restartFault(start) : faultAt(position),
    )
    at += answer.items.length
    if (!answer.hasMore && at < items.length) throw endsEarly(answer, items.length - at, faultAt(at))
    demandTotal(answer, walk)
    if (answer.prev) turn = { answer, start }
  }
  if (turn.answer.prev && !isCut) await back(walk, turn.answer, turn.start)
}

export async function checkPages(reading: Reading, nameOf: Identity, attempt: Attempt): Promise<void> {
  const { pagesBy } = reading.list.settings
  const names = reading.items.map(nameOf)
  for (const cuts of cutsOf(reading.items, reading.list.sort?.field)) {
    const walk = { ...reading, cuts, names, nameOf }
    if (pagesBy !== 'cursor') await attempt(() => byOffset(walk))
    if (pagesBy !== 'offset') await attempt(() => byCursor(walk))
  }
}
