import { demand, demandType } from '../contract/demand.ts'
import { isResponse } from '../contract/is-response.ts'
import type { Cursors, Envelope, Page, PageResult } from '../contract/page.ts'
import { callHandler } from '../core/handler/call-handler.ts'
import type { PaginationOptions } from '../core/options.ts'
import { chooseDialect } from '../core/request/choose-dialect.ts'
import { RequestInput } from '../core/request/input.ts'
import { toPage } from '../core/request/to-page.ts'
import { buildLinks } from '../core/response/build-links.ts'
import { toCursors, toEnvelope } from '../core/response/envelope.ts'
import { toSettings } from '../core/settings.ts'
import { vocabularies } from '../dialects/defaults.ts'
import { type PageUrl, readUrl } from './read-url.ts'

/**
 * Loads the page that a URL asks for, as data, for a server component or a loader. A visitor's mistake is
 * a thrown `PaginationError`. The options about responses, such as `envelope`, are ignored.
 */
export async function loadPage<Item>(
  url: PageUrl | PromiseLike<PageUrl>,
  handler: (page: Page) => PageResult<Item> | PromiseLike<PageResult<Item>>,
  options: PaginationOptions<Item> = {},
): Promise<Envelope<Item> & Cursors> {
  demandType('handler', handler, 'function')
  const given = toSettings(options as PaginationOptions, vocabularies)
  const { href, known } = readUrl(await url)
  // Links hold no more of the URL than is known.
  const linkPrefix = { origin: given.linkPrefix, path: given.linkPrefix ?? '', query: '' }[known]
  const settings = { ...given, linkPrefix, longPoll: undefined }
  const input = new RequestInput(new Request(href), settings)

  const choice = chooseDialect(input)
  if ('error' in choice) throw choice.error
  const asked = toPage(choice, input)
  // OData counts only on request, but a pager needs its total however the visitor spells the page.
  const page = { ...asked, wantsTotal: asked.wantsTotal || (settings.count && !asked.cursor) }
  const outcome = await callHandler((_request, copy) => handler(copy), [], page, choice.ask, input)
  demand(!isResponse(outcome), 'the result', '{ items, total? }, since there is no response', outcome)

  const links = buildLinks(outcome, page, choice.dialect, input)
  if (known === 'query') {
    for (const [rel, link] of Object.entries(links)) links[rel as keyof typeof links] = link.slice(1)
  }
  return { ...(toEnvelope(outcome, links, settings.firstPage) as Envelope<Item>), ...toCursors(outcome) }
}
