// Extensions can rewrite a query in ways that would undo paging, or that paging would undo.

import { demand } from '../../contract/demand.ts'
import type { Sort } from '../../contract/page.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import type { Observed } from './observe.ts'
import { observe } from './observe.ts'
import type { Selection } from './query.ts'
import { toOrderBy } from './query.ts'
import type { Path } from './schema.ts'
import { through } from './where.ts'

/** The parts of a query that have a meaning, as text. A date may be the time of the call, so all are alike. */
function outline(value: unknown): string {
  if (value instanceof Date) return 'date'
  if (typeof value !== 'object' || value === null)
    return value === undefined ? '' : `${typeof value} ${String(value)}`
  const parts = Object.entries(value).flatMap(([name, inner]) => {
    const text = outline(inner)
    if (name === 'OR' && inner !== undefined) return `OR(${text})`
    return text && (Array.isArray(value) ? text : `${name}(${text})`)
  })
  return parts.filter(Boolean).sort().join()
}

/** How to add conditions to the user's `where`. */
export interface Base {
  where: Where
  /** The extensions' own conditions, where ours would put them out. */
  displaced: Where[]
  /** An extension may put `where` inside another, where Prisma drops an empty `OR`. */
  mayNest: boolean
}

export interface Extended {
  base(): Promise<Base>
  /** The user's selection, with the relations that an extension includes. */
  given: Selection
  /** The items have another value than the database for a field of the order. */
  computesOrder: boolean
  /** An extension adds its own conditions to those of a cursor, so that it would pass over rows. */
  narrowsCursors: boolean
}

/**
 * An extension such as `{ AND: [tenant], ...where }` loses its own condition to any that is put in the same place.
 * If an empty one shows that, what the extensions made of the user's own query is sent along.
 */
async function baseOf(
  model: Model,
  own: Where | undefined,
  given: Selection,
  seen: Observed | undefined,
): Promise<Base> {
  const where = own ?? {}
  if (!seen) return { where, displaced: [], mayNest: true }
  const made = (seen.args.where ?? {}) as Where
  const wider = await observe(model.delegate, { ...given, where: opened(where) })
  if (outline(wider?.args.where) === outline(made))
    return { where, displaced: [], mayNest: outline(made) !== outline(where) }
  return { where: own ?? made, displaced: [made], mayNest: true }
}

/** One for soft deletes adds to every condition on a relation. */
async function narrowsRelations(model: Model, given: Selection, paths: readonly Path[]): Promise<boolean> {
  const tests = paths
    .filter(({ relations }) => relations.length > 0)
    .map(({ relations, field }) => through(relations, { [field.name]: { equals: null } }))
  if (tests.length === 0) return false
  const sent = await observe(model.delegate, { ...given, where: { AND: tests, NOT: tests } })
  return !!sent && !tests.every((test) => outline(sent.args.where).includes(outline(test)))
}

export async function inspectExtensions(
  model: Model,
  own: Where | undefined,
  given: Selection,
  terms: readonly Sort[],
): Promise<Extended> {
  if (model.isPlain) {
    const base = async (): Promise<Base> => ({ where: own ?? {}, displaced: [], mayNest: false })
    return { base, given, computesOrder: false, narrowsCursors: false }
  }
  const paths = terms.map(({ field }) => pathOf(model, field))
  const orderBy = terms.map((term) => toOrderBy(term, pathOf(model, term.field)))
  const seen = await observe(model.delegate, { ...given, orderBy, ...(own && { where: own }) })
  const sent = [seen?.args.orderBy ?? orderBy].flat()
  const keepsOrder = orderBy.every((term, at) => outline(term) === outline(sent[at]))
  demand(
    keepsOrder,
    "the client's extensions",
    'able to leave the orderBy of findMany as it is',
    'another order',
  )

  const { include, omit } = (seen?.args ?? {}) as Selection
  const isHidden = ({ relations, model, field }: Path): boolean =>
    !!seen?.computes(model, field.name) ||
    (relations.length === 0 && !!omit?.[field.name] && !given.omit?.[field.name])
  return {
    base: () => baseOf(model, own, given, seen),
    given: include && !given.select ? { ...given, include: { ...include, ...given.include } } : given,
    computesOrder: paths.some(isHidden),
    narrowsCursors: await narrowsRelations(model, given, paths),
  }
}
