// Extensions can rewrite a query in ways that would undo paging, or that paging would undo.

import { demand } from '../../contract/demand.ts'
import { PaginationError } from '../../contract/error.ts'
import type { Sort } from '../../contract/page.ts'
import type { Model } from './model.ts'
import { pathOf, propertyOf } from './model.ts'
import type { Narrow, Where } from './narrow.ts'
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
  /** Our conditions would stop them from doing what they do to the user's own query, so that is spelt out. */
  isSpeltOut?: true
}

export interface Extended {
  /** `fields` are those that our conditions can name. */
  base(fields: readonly string[]): Promise<Base>
  /** The base that holds whatever the extensions do with it. */
  speltOut(base: Base): Base
  /**
   * Whether they would do less to this query than to the user's own. That can depend on any value in it, as when one
   * shows deleted rows to a query that asks for them. So each query is looked at, unless they change nothing.
   */
  standDown(conditions: readonly Where[], narrow: Narrow | undefined, orderBy: unknown): Promise<boolean>
  /** What the extensions make of the user's selection. */
  selection: Selection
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

/** What became of a query, without the parts of it that are ours. */
const shapeOf = (seen: Observed, isOurs?: (entry: string) => boolean): string =>
  `${outline(seen.args.where, isOurs)} ${outline(selectionOf(seen))}`

/** Extensions look for the user's fields at the top. The rest of the user's query is as they have left it. */
function speltOut(base: Base, seen: Observed | undefined): Base {
  if (!seen || base.isSpeltOut) return base
  const made = (seen.args.where ?? {}) as Where
  const { AND: _and, OR: _or, NOT: _not, ...onFields } = base.where
  return { ...base, where: { ...onFields, ...made }, displaced: [made], mayNest: true, isSpeltOut: true }
}

/**
 * An extension such as `{ AND: [tenant], ...where }` loses its own condition to any that is put in the same place.
 * Another stands down where a query names its field. If a condition on each of the `fields` shows that, what the
 * extensions made of the user's own query is sent along.
 */
async function baseOf(
  model: Model,
  { own, given }: OwnQuery,
  seen: Observed | undefined,
  fields: readonly string[],
): Promise<Base> {
  const where = own ?? {}
  if (!seen) return { where, displaced: undefined, mayNest: true, rewritten: [] }
  const probes = fields.map((field) => impossible(pathOf(model, field)))
  const wider = await observe(model.delegate, { ...given, where: opened(where, ...probes) })
  const ours = probes.map((probe) => outline(probe))
  const isMissing = (at: number): boolean =>
    outline(wider?.args.where, (entry) => entry === ours[at]) === outline(wider?.args.where)
  const rewritten = wider ? fields.filter((_, at) => isMissing(at)) : []
  const base = { where, displaced: [], mayNest: outline(seen.args.where) !== outline(where), rewritten }
  const isOurs = (entry: string): boolean => ours.includes(entry)
  const keepsOwn = wider
    ? shapeOf(wider, isOurs) === shapeOf(seen, isOurs)
    : !outline(seen.args.where, isOurs)
  return keepsOwn ? base : speltOut(base, seen)
}

/** `mark` is a condition that tells ours from the others, however an extension rewrites the rest of them. */
function standingDown(
  model: Model,
  { own, given }: OwnQuery,
  seen: Observed | undefined,
  mark: Where,
): Extended['standDown'] {
  const args = { ...given, ...(own && { where: own }) }
  if (!seen || shapeOf(seen) === shapeOf({ ...seen, args })) return async () => false
  return async (conditions, narrow, orderBy) => {
    const where = narrow && { where: narrow({ ...mark, AND: conditions }) }
    const sent = await observe(model.delegate, { ...args, ...where, orderBy })
    return !!sent && shapeOf(sent, (entry) => entry.includes(outline(mark))) !== shapeOf(seen)
  }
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
      speltOut: (given) => given,
      standDown: async () => false,
      selection: given,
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
  const selection = seen ? selectionOf(seen) : given
  const related = await inspectRelations(model, own ?? {}, given, selection, paths)
  const isComputed = (path: Path): boolean => !!seen?.computes(path.model, path.field.name)
  const isHidden = (path: Path): boolean =>
    isComputed(path) || (lacks(selection, path) && !lacks(given, path))
  return {
    base: (fields) => baseOf(model, query, seen, fields),
    speltOut: (base) => speltOut(base, seen),
    standDown: standingDown(model, query, seen, impossible(paths.at(-1) as Path)),
    selection,
    // The key ends the order, and a computed one cannot find its row again.
    seesRows: !!seen?.seesRows(propertyOf(model.delegate.$name)) && !isComputed(paths.at(-1) as Path),
    needsOffsets: !seen || !!related.isHidden || !!related.isNarrowed || paths.some(isHidden),
    narrowsCursors: !!related.isNarrowed,
  }
}
