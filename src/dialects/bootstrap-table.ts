import type { Clause } from '../contract/clause.ts'
import type { Ask, Dialect, Input, Outcome, Reply } from '../contract/dialect.ts'
import { invalidFilter } from '../contract/filter.ts'
import { parseJson } from '../contract/parse-json.ts'
import { show } from '../contract/show.ts'
import type { Tree } from './grid.ts'
import {
  acceptsScript,
  at,
  dropLink,
  leaves,
  listOf,
  readTree,
  refuseOthers,
  refusePost,
  toSort,
  totalFor,
  valuesOf,
} from './grid.ts'

const PARAMS = /^(?:search|sort|order|filter)$|^(?:searchable|multisort)\[/

/** Its parameters have common names, but no other jQuery call gives a GET a type of content. */
const hasItsHeaders = (input: Input): boolean =>
  acceptsScript(input) && input.header('content-type') === 'application/json'

/** With its paging switched off it sends only `search`, which may be blank. */
const isItsOwn = (input: Input): boolean =>
  hasItsHeaders(input) && (input.has(['offset']) || new URL(input.request.url).searchParams.has('search'))

function parse(text: string): object {
  const boxes = parseJson(text)
  if (boxes?.constructor === Object && Object.values(boxes).every((box) => typeof box === 'string'))
    return boxes
  throw invalidFilter(`filter must be a JSON object of texts, got ${show(text)}.`)
}

/** Its search box, and the boxes of its filter control. */
function readFilter(tree: Tree, { settings }: Input): Clause {
  const search = at(tree, 'search')?.value?.trim()
  const searchable = valuesOf(at(tree, 'searchable'))
  const fields = settings.filters?.search ?? []
  const except = searchable.length > 0 ? fields.filter((field) => !searchable.includes(field)) : []
  const boxes = Object.entries<string>(parse(at(tree, 'filter')?.value || '{}') as never)
  return [
    ...(search ? [{ field: '', op: 'search' as const, values: [search], except }] : []),
    ...boxes.flatMap(([field, text]) =>
      text.trim() ? { field, op: 'like' as const, values: [text.trim()] } : [],
    ),
  ]
}

/**
 * bootstrap-table with `sidePagination: 'server'`. The body is `{ total, rows }`, and an error reaches `onLoadError`.
 *
 * @example
 * withPagination(handler, { dialects: [...defaultDialects, bootstrapTable()] })
 */
export function bootstrapTable(): Dialect {
  const shape = {
    ...leaves('search', 'sort', 'order', 'filter'),
    searchable: leaves('0'),
    multiSort: { 0: leaves('sortName', 'sortOrder') },
  }
  return {
    requestHeaders: ['Accept', 'Content-Type'],

    readQuery(input: Input): Ask | undefined {
      if (!isItsOwn(input)) return undefined
      const tree = readTree(input, PARAMS)
      refuseOthers(tree, shape)
      const field = at(tree, 'sort')?.value
      const several = listOf(at(tree, 'multiSort')).map((term) =>
        toSort(at(term, 'sortName')?.value ?? '', at(term, 'sortOrder')?.value),
      )
      return {
        offset: input.integer(['offset']),
        // It asks for "All" by leaving out the size.
        limit: input.integer(['limit']) ?? { name: 'limit', value: Infinity },
        strict: true,
        sort: { name: 'sort', value: field ? [toSort(field, at(tree, 'order')?.value || 'asc')] : several },
        filter: readFilter(tree, input),
      }
    },

    readHeaders: (input: Input): undefined =>
      hasItsHeaders(input) ? refusePost(input, 'bootstrap-table', 'Leave out its method option.') : undefined,

    link: dropLink,

    write: (outcome: Outcome, input: Input): Reply | undefined =>
      isItsOwn(input)
        ? { body: { total: totalFor(outcome), rows: outcome.items }, type: 'application/json' }
        : undefined,
  }
}
