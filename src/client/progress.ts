import { members } from './body.ts'
import { noProgress, PageError } from './error.ts'
import type { Fetched } from './page.ts'

const MAX_REMEMBERED = 10_000
const MAX_STALLS = 100

/** Our own server's cursor from a search that gave up at a row. Each is further on, however many pages are empty. */
const STOPPED_AT_ROW = /=1B[A-Za-v][\w-]{8,}(?:&|$)/

/** Whether it could be no accident that two pages hold these same items. */
function areDistinctive(items: readonly unknown[]): boolean {
  return members(items[0]).id !== undefined || new Set(items.map((item) => JSON.stringify(item))).size > 2
}

/** Notices a walk that goes round in circles, if it can before an item is repeated. */
export class Progress {
  private readonly followed = new Set<string>()
  private end = 0
  private items = ''
  private stalls = 0
  private holder: string | undefined

  /** Checks a page before its items are used. */
  arrive({ items, offset, total, links, response, holder }: Fetched): void {
    this.holder ||= holder
    if (holder && holder !== this.holder) {
      throw new PageError(
        'invalid_body',
        `The body has "${holder}" where earlier pages had their items.`,
        response,
      )
    }
    const text = JSON.stringify(items)
    const same = text === this.items
    const behind = offset !== undefined && offset < this.end
    if (
      items.length > 0 &&
      (behind || (same && (this.followed.has(links.next ?? '') || areDistinctive(items))))
    ) {
      throw noProgress('the next link gave items that had already come', response)
    }
    // Empty pages do occur, and a page can equal the one before, but not for ever.
    const stalled =
      items.length === 0
        ? !STOPPED_AT_ROW.test(links.next ?? '')
        : same && (offset === undefined || total === undefined)
    this.stalls = stalled ? this.stalls + 1 : 0
    if (this.stalls > MAX_STALLS) throw noProgress(`${MAX_STALLS} pages in a row held nothing new`, response)
    if (offset !== undefined) this.end = offset + items.length
    this.items = text
  }

  /** Checks a link before it is followed. */
  follow(link: string, { response }: Fetched): void {
    if (this.followed.has(link)) throw noProgress('the next link leads back to an earlier page', response)
    if (this.followed.size >= MAX_REMEMBERED) this.followed.clear()
    this.followed.add(link)
  }
}
