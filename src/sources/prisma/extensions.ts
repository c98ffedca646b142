// Extensions can rewrite a query in ways that would undo paging, or that paging would undo.

import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import type { Model } from './model.ts'
import { pathOf, propertyOf } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import type { Observed } from './observe.ts'
import { cutsSkip, observe } from './observe.ts'
import { outline } from './outline.ts'
import type { Selection } from './query.ts'
import { toOrderBy } from './query.ts'
import { inspectRelations, lacks } from './relations.ts'
import type { Path } from './schema.ts'
import { impossible } from './where.ts'

/** How to add conditions to the user's `where`. */
export interface Base {
  where: Where
  /** The extensions' own conditions, where ours would put them out. Undefined if that cannot be told. */
  displaced: Where[] | undefined
  /** An extension may put `where` inside another, where Prisma drops an empty `OR`. */
  mayNest: boolean
  /** The fields whose conditions an extension rewrites, and so may have dropped. */
  rewritten: string[]
  /** Our conditions would stop them from making their `selection`. */
  standsDown?: true
}

export interface Extended {
  /** `fields` are those that our conditions can name. */
  base(fields: readonly string[]): Promise<Base>
  /** What the extensions make of the user's selection. */
  selection: Selection
  /** They make something else of the query in the page's order, so it needs the base even with no condition of ours. */
  dependsOnOrder: boolean
  /** An extension may treat the rows of another selection in another way. */
  seesRows: boolean
  /** A cursor would not do, mostly because the items may not have the stored value of a field of the order. */
  needsOffsets: boolean
  /** An extension adds to the conditions of a cursor, so that it would pass over rows. */
  narrowsCursors: boolean
}

/** The user's own arguments for `findMany`. */
export interface OwnQuery {
  own: Where | undefined
  ownOrder: unknown
  /** The rest, which is the selection. */
  given: Selection
}

function selectionOf({ args }: Observed): Selection {
  const { select, include, omit } = args as Selection
  return { ...(select && { select }), ...(include && { include }), ...(omit && { omit }) }
}

/**
 * An extension such as `{ AND: [tenant], ...where }` loses its own condition to any that is put in the same place.
 * Another stands down where a query names its field. If the page's order and a condition on each of the `fields` show
 * that, what the extensions made of the user's own query is sent along.
 */
async function baseOf(
  model: Model,
  { own, given }: OwnQuery,
  seen: Observed | undefined,
  orderBy: unknown,
  fields: readonly string[],
): Promise<Base> {
  const where = own ?? {}
  if (!seen) return { where, displaced: undefined, mayNest: true, rewritten: [] }
  const made = (seen.args.where ?? {}) as Where
  const probes = fields.map((field) => impossible(pathOf(model, field)))
  const wider = await observe(model.delegate, { ...given, orderBy, where: opened(where, ...probes) })
  const ours = probes.map((probe) => outline(probe))
  const sent = outline(wider?.args.where)
  const isMissing = (at: number): boolean => outline(wider?.args.where, ours.slice(at, at + 1)) === sent
  const rewritten = wider ? fields.filter((_, at) => isMissing(at)) : []
  const keepsSelection = !wider || outline(selectionOf(wider)) === outline(selectionOf(seen))
  if (keepsSelection && outline(wider?.args.where, ours) === outline(made, ours))
    return { where, displaced: [], mayNest: outline(made) !== outline(where), rewritten }
  // Extensions look for the user's fields at the top. The rest of the user's query is as they have left it in `made`.
  const { AND: _and, OR: _or, NOT: _not, ...onFields } = where
  return { where: { ...onFields, ...made }, displaced: [made], mayNest: true, rewritten, standsDown: true }
}

export async function inspectExtensions(
  model: Model,
  query: OwnQuery,
  terms: readonly Sort[],
  skip: number,
): Promise<Extended> {
  const { own, ownOrder, given } = query
  const paths = terms.map(({ field }) => pathOf(model, field))
  if (model.isPlain) {
    const base = async (): Promise<Base> => ({
      where: own ?? {},
      displaced: [],
      mayNest: false,
      rewritten: [],
    })
    const { isHidden = false } = await inspectRelations(model, own ?? {}, given, given, paths)
    return {
      base,
      selection: given,
      dependsOnOrder: false,
      seesRows: false,
      needsOffsets: isHidden,
      narrowsCursors: false,
    }
  }
  const orderBy = terms.map((term) => toOrderBy(term, pathOf(model, term.field)))
  const args = { ...given, ...(own && { where: own }) }
  const ordered = await observe(model.delegate, { ...args, orderBy, skip })
  const sent = [ordered?.args.orderBy ?? orderBy].flat()
  const keepsOrder = orderBy.every((term, at) => outline(term) === outline(sent[at]))
  demand(
    keepsOrder,
    "the client's extensions",
    'able to leave the orderBy of findMany as it is',
    'another order',
  )

  if (cutsSkip(ordered, skip))
    throw new PaginationError('offset_too_large', 'The offset is too deep. Follow the next links.')

  const seen = ordered && (await observe(model.delegate, ownOrder ? { ...args, orderBy: ownOrder } : args))
  const madeOf = (observed: Observed): string => outline([observed.args.where, selectionOf(observed)])
  const selection = seen ? selectionOf(seen) : given
  const related = await inspectRelations(model, own ?? {}, given, selection, paths)
  const isComputed = (path: Path): boolean => !!seen?.computes(path.model, path.field.name)
  const isHidden = (path: Path): boolean =>
    isComputed(path) || (lacks(selection, path) && !lacks(given, path))
  return {
    base: (fields) => baseOf(model, query, seen, orderBy, fields),
    selection,
    dependsOnOrder: !!seen && madeOf(seen) !== madeOf(ordered),
    // The key ends the order, and a computed one cannot find its row again.
    seesRows: !!seen?.seesRows(propertyOf(model.delegate.$name)) && !isComputed(paths.at(-1) as Path),
    needsOffsets: !seen || !!related.isHidden || !!related.isNarrowed || paths.some(isHidden),
    narrowsCursors: !!related.isNarrowed,
  }
}
