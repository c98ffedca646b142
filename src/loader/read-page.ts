import type { Page } from '../contract/page.ts'
import type { PaginationOptions } from '../core/options.ts'
import type { Choice } from '../core/request/choose-dialect.ts'
import { chooseDialect } from '../core/request/choose-dialect.ts'
import { RequestInput } from '../core/request/input.ts'
import { toPage } from '../core/request/to-page.ts'
import { toSettings } from '../core/settings.ts'
import { conventions } from '../dialects/defaults.ts'
import type { PageUrl } from './read-url.ts'
import { readUrl } from './read-url.ts'

interface Asked {
  input: RequestInput
  choice: Choice
  page: Page
  /** Whether the URL was no more than a query. */
  isQuery: boolean
}

/** Reads a URL as a request for a page. A visitor's mistake is a thrown `PaginationError`. */
export function readPage(url: PageUrl, options: PaginationOptions): Asked {
  const given = toSettings(options, conventions)
  const { href, known } = readUrl(url)
  // Links hold no more of the URL than is known.
  const linkPrefix = { origin: given.linkPrefix, path: given.linkPrefix ?? '', query: '' }[known]
  const input = new RequestInput(new Request(href), { ...given, linkPrefix, longPoll: undefined })
  const choice = chooseDialect(input)
  return { input, choice, page: toPage(choice, input), isQuery: known === 'query' }
}
