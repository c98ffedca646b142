// Asks the user's handler for pages, as requests would, and spells each as a URL for the report.

import type { Outcome } from '../contract/dialect.ts'
import { PaginationError } from '../contract/error.ts'
import type { Logic } from '../contract/filter.ts'
import { isResponse } from '../contract/is-response.ts'
import type { Page, PageResult, Sort } from '../contract/page.ts'
import { toOutcome } from '../core/handler/to-outcome.ts'
import type { PaginationOptions } from '../core/options.ts'
import type { Settings } from '../core/settings.ts'
import { readPage } from '../loader/read-page.ts'
import type { PageUrl } from '../loader/read-url.ts'
import { FatalProblem, Problem } from './problem.ts'
import { spellRequest } from './spell-request.ts'
import type { Place, View } from './view.ts'

const MAX_REQUESTS = 20_000

export interface Answer extends Outcome {
  request: string
}

/** The items of one view. */
export interface List {
  /** The request that names no page. */
  request: string
  /** The view's own sort. */
  sort: Sort | undefined
  /** The view's own filter, as the handler gets it. */
  tests: readonly Logic[]
  settings: Settings
  ask(place: Place): Promise<Answer>
}

export interface Endpoint {
  settings: Settings
  /** The fields that the user's URL filters by. */
  narrowed: readonly string[]
  hasLogic: boolean
  list(view?: View): List
}

const fieldsOf = ({ sort, filter = [] }: View): string[] => [
  ...(sort ? [sort.field] : []),
  ...filter.flatMap((part) => (part.op === 'or' ? fieldsOf({ filter: part.of.flat() }) : part.field || [])),
]

function failure(request: string, view: View, place: Place, error: unknown): unknown {
  if (error instanceof Problem) return error
  const message = error instanceof Error ? error.message : `${error}`
  const effect = `fails with "${message.trim().replace(/\s+/g, ' ')}"`
  if (error instanceof PaginationError) {
    const isOwnCursor = place.cursor && /cursor/.test(error.code)
    return isOwnCursor ? new Problem(request, effect, 'The handler refuses a cursor that it gave.') : error
  }
  if (place.cursor || place.offset)
    return new Problem(request, effect, 'A client that goes on to this page gets a 500.')
  const [field] = fieldsOf(view)
  const cause = field ? ` Check that the query has the field "${field}", of the declared type.` : ''
  return new Problem(request, effect, `A client gets a 500.${cause}`)
}

export function toEndpoint(
  url: PageUrl,
  handler: (page: Page) => PageResult | PromiseLike<PageResult>,
  options: PaginationOptions,
): Endpoint {
  const { input, page: given, isQuery } = readPage(url, options)
  const { settings } = input
  const start = `${isQuery ? '' : input.path}?${input.query.others}`
  const bare = readPage('', options).input
  let requests = 0

  function pageOf({ sort, filter }: View): Omit<Page, 'offset' | 'limit' | 'wantsTotal'> {
    const filtered = settings.filters?.read(input, filter)
    return {
      sort: sort ? [sort] : given.sort,
      ...(filtered && { filter: filtered.filter }),
      ...(filtered?.logic && { logic: filtered.logic }),
      ...(filtered?.lists && { lists: filtered.lists }),
      ...(filtered?.numbers && { numbers: filtered.numbers }),
    }
  }

  function list(view: View = {}): List {
    const always = pageOf(view)
    async function ask(place: Place): Promise<Answer> {
      const { limit, offset, cursor } = place
      const request = spellRequest(start, view, place)
      if (++requests > MAX_REQUESTS)
        throw new FatalProblem(
          request,
          `was not sent, because the check stops after ${MAX_REQUESTS} requests`,
          'Check with fewer items, or with a larger maxLimit.',
        )
      const position = cursor
        ? { cursor }
        : !offset && { startsCounting: offset === 0 || settings.pagesBy === 'offset' }
      const page: Page = {
        ...always,
        limit,
        offset: offset ?? 0,
        wantsTotal: settings.count && !!place.counts,
        ...position,
      }
      try {
        const result = await handler({ ...page })
        if (isResponse(result))
          throw new FatalProblem(
            request,
            `gives a Response with the status ${result.status}`,
            'The check needs the items.',
          )
        const ask = offset === undefined ? {} : { offset: { name: 'offset', value: offset } }
        return { ...toOutcome(result, page, ask, settings.pagesBy), request }
      } catch (error) {
        throw failure(request, view, place, error)
      }
    }
    const { filter = [], logic = [] } = settings.filters?.read(bare, view.filter) ?? {}
    const tests = [...filter, ...logic]
    return { request: spellRequest(start, view), sort: view.sort, tests, settings, ask }
  }

  const narrowed = (given.filter ?? []).flatMap(({ field }) => field)
  return { settings, narrowed, hasLogic: !!given.logic, list }
}
