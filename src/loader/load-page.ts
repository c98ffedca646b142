import { demandType } from '../contract/demand.ts'
import type { Cursors, Envelope, Page, PageResult } from '../contract/page.ts'
import { callHandler } from '../core/handler/call-handler.ts'
import type { PaginationOptions } from '../core/options.ts'
import { buildLinks } from '../core/response/build-links.ts'
import { toCursors, toEnvelope } from '../core/response/envelope.ts'
import { demandData } from './demand-data.ts'
import { readPage } from './read-page.ts'
import type { PageUrl } from './read-url.ts'

/**
 * Loads the page that a URL asks for, as data, for a server component or a loader. A visitor's mistake is a thrown
 * `PaginationError`. The options about responses, such as `envelope`, are ignored. `url` can also be a record of
 * search parameters. The links hold as much of the URL as it does, and what is unknown is null.
 *
 * @example
 * const { items, total, links } = await loadPage('?page=2&per_page=10', (page) => fromArray(posts, page))
 */
export async function loadPage<Item>(
  url: PageUrl | PromiseLike<PageUrl>,
  handler: (page: Page) => PageResult<Item> | PromiseLike<PageResult<Item>>,
  options: PaginationOptions<Item> = {},
): Promise<Envelope<Item> & Cursors> {
  demandType('handler', handler, 'function')
  const { input, choice, page: asked, isQuery } = readPage(await url, options as PaginationOptions)
  const { settings } = input
  // OData counts only on request, but a pager needs its total however the visitor spells the page.
  const page = { ...asked, wantsTotal: asked.wantsTotal || (settings.count && !asked.cursor) }
  const outcome = await callHandler(
    { handle: (_request, copy) => handler(copy), rest: [] },
    page,
    choice.ask,
    input,
  )
  demandData(outcome)

  const links = buildLinks(outcome, page, choice.dialect, input)
  if (isQuery) {
    for (const [rel, link] of Object.entries(links)) links[rel as keyof typeof links] = link.slice(1)
  }
  return { ...(toEnvelope(outcome, links, settings.firstPage) as Envelope<Item>), ...toCursors(outcome) }
}
