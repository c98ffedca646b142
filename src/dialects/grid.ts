// What the dialects of data grids share.

import type { Given, Input, Outcome, Target } from '../contract/dialect.ts'
import { invalid, PaginationError } from '../contract/error.ts'
import type { Sort } from '../contract/page.ts'

/** Parameters such as `order[0][dir]=asc`, as the nested object that the grid made them from. */
export interface Tree {
  value?: string
  branches: Map<string, Tree>
}

export function readTree(input: Input, names: RegExp): Tree {
  const root: Tree = { branches: new Map() }
  for (const { name, value } of input.matching(names)) {
    let tree = root
    for (const key of name.split(/[[\]]+/, 8).filter(Boolean)) {
      if (!tree.branches.has(key)) tree.branches.set(key, { branches: new Map() })
      tree = tree.branches.get(key) as Tree
    }
    tree.value = value
  }
  return root
}

export const at = (tree: Tree | undefined, ...path: string[]): Tree | undefined =>
  path.reduce((inner, key) => inner?.branches.get(key), tree)

export const listOf = (tree: Tree | undefined): Tree[] =>
  [...(tree?.branches ?? [])].sort(([one], [other]) => +one - +other).map(([, branch]) => branch)

export function toSort(field: string, direction: string | undefined): Sort {
  if (direction === 'asc' || direction === 'desc') return { field, direction }
  throw invalid('The direction of a sort', 'asc or desc', direction, 'invalid_sort')
}

/** `all` is the grid's word for "show all". */
export function readSize(input: Input, name: string, all: string): Given<number> | undefined {
  return input.text([name])?.value === all ? { name, value: Infinity } : input.integer([name])
}

/** A grid that posts has its paging in the body, and would get the first page for ever. */
export function refusePost({ request }: Input, grid: string, fix: string): undefined {
  if (request.method === 'POST')
    throw new PaginationError('method_not_supported', `${grid} must ask by GET. ${fix}`)
}

/** DataTables asks for JSON as jQuery does. Tabulator names nothing else. */
export const acceptsScript = (input: Input): boolean => !!input.header('accept')?.includes('text/javascript')

/** A grid reads no links, and its URLs are so long that a proxy could refuse them as a header. */
export const dropLink = (_target: Target, { ask }: Outcome): null | undefined =>
  ask.filter ? null : undefined

/** The total, or else enough for the grid to offer the next page. It throws if "show all" has been cut short. */
export function totalFor({ ask, items, offset = 0, limit, total, hasMore }: Outcome): number {
  if (ask.limit?.value === Infinity && hasMore)
    throw new PaginationError(
      'limit_too_large',
      `There are too many rows to show at once. The most is ${limit}.`,
    )
  return total ?? offset + items.length + Number(hasMore)
}
