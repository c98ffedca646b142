// What the dialects of data grids share.

import type { Given, Input, Outcome, Target } from '../contract/dialect.ts'
import { invalid, PaginationError } from '../contract/error.ts'
import { invalidFilter } from '../contract/filter.ts'
import type { Sort } from '../contract/page.ts'
import { show } from '../contract/show.ts'

/** Parameters such as `order[0][dir]=asc`, as the nested object that the grid made them from. */
export interface Tree {
  value?: string
  branches: Map<string, Tree>
}

/** A blank value is kept, since a grid leaves out a null. Those of the handler's own are left out. */
export function readTree(input: Input, names: RegExp): Tree {
  const root: Tree = { branches: new Map() }
  input.matching(names)
  for (const [name, value] of new URL(input.request.url).searchParams) {
    if (!names.test(name.toLowerCase()) || input.settings.allowParams?.includes(name)) continue
    let tree = root
    for (const part of name.replaceAll(']', '').split('[', 8)) {
      const key = part || `${tree.branches.size}`
      if (!tree.branches.has(key)) tree.branches.set(key, { branches: new Map() })
      tree = tree.branches.get(key) as Tree
    }
    tree.value = value
  }
  return root
}

/** The members that a tree may have. `0` stands for every entry of a list. */
export interface Shape {
  readonly [key: string]: Shape
}

/** A member that we do not know may change the rows, so it must not be ignored. */
export function refuseOthers(tree: Tree, shape: Shape, path = ''): void {
  for (const [key, branch] of tree.branches) {
    const [name, member] = [path ? `${path}[${key}]` : key, /^\d+$/.test(key) ? '0' : key]
    const isBlank = !branch.value && branch.branches.size === 0
    if (Object.hasOwn(shape, member)) refuseOthers(branch, shape[member] as Shape, name)
    else if (!isBlank) throw invalidFilter(`${show(name)} is not supported.`)
  }
}

/** The members of a shape that hold only a value. */
export const leaves = (...keys: string[]): Shape => Object.fromEntries(keys.map((key) => [key, {}]))

export const valuesOf = (list: Tree | undefined): string[] => listOf(list).flatMap(({ value }) => value ?? [])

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

/** DataTables and bootstrap-table ask for JSON as jQuery does. */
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
