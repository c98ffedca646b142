// Extensions can rewrite a query in ways that would undo paging, or that paging would undo.

import { demand } from '../../contract/demand.ts'
import type { Sort } from '../../contract/page.ts'
import { demandNoWider } from './demand-no-wider.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import type { Observed } from './observe.ts'
import { observe } from './observe.ts'
import type { Selection } from './query.ts'
import { toOrderBy, withField } from './query.ts'
import type { Path } from './schema.ts'
import { through } from './where.ts'

/**
 * A query as text, to compare it with another. An empty AND or NOT means nothing, but any other empty list does.
 * A date may be the time of the call, so all are alike.
 */
function outline(value: unknown): string {
  if (value instanceof Date) return 'date'
  if (typeof value !== 'object' || value === null)
    return value === undefined ? '' : `${typeof value} ${String(value)}`
  const parts = Object.entries(value).map(([name, inner]) => {
    const text = outline(inner)
    if (Array.isArray(value)) return text
    return inner === undefined || (!text && /^(?:AND|NOT)$/.test(name)) ? '' : `${name}(${text})`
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
  /** A cursor would not do, mostly because the items may not have the stored value of a field of the order. */
  needsOffsets: boolean
  /** An extension adds to the conditions of a cursor, so that it would pass over rows. */
  narrowsCursors: boolean
}

/**
 * An extension such as `{ AND: [tenant], ...where }` loses its own condition to any that is put in the same place.
 * If an empty one shows that, what the extensions made of the user's own query is sent along.
 */
async function baseOf(model: Model, own: Where | undefined, given: Selection, seen: Observed): Promise<Base> {
  const where = own ?? {}
  const made = (seen.args.where ?? {}) as Where
  const wider = await observe(model.delegate, { ...given, where: opened(where) })
  if (outline(wider?.args.where) === outline(made))
    return { where, displaced: [], mayNest: outline(made) !== outline(where) }
  return { where: own ?? made, displaced: [made], mayNest: true }
}

/** Whether a relation on the way to the field is selected with a condition, so that the items may lack it. */
function hidesRelation(selection: Selection, { relations }: Path): boolean {
  let inner: (Selection & { where?: unknown }) | undefined = selection
  return relations.some(({ name }) => {
    inner = (inner?.select ?? inner?.include)?.[name] as Selection | undefined
    return !!outline(inner?.where)
  })
}

/** An extension for soft deletes or row-level security adds to every condition on a relation, or to its selection. */
async function inspectRelations(
  model: Model,
  own: Where,
  given: Selection,
  paths: readonly Path[],
): Promise<{ isNarrowed?: boolean; isHidden?: boolean }> {
  const related = paths.filter(({ relations }) => relations.length > 0)
  if (related.length === 0) return {}
  const tests = related.map(({ relations, field }) => through(relations, { [field.name]: { equals: null } }))
  const selection = related.reduce(
    (wider, { relations, field }) =>
      withField(
        wider,
        [...relations, field].map(({ name }) => name),
        false,
      )[0],
    given,
  )
  const args = { ...selection, where: opened(own, ...tests) }
  const sent = (!model.isPlain && (await observe(model.delegate, args))?.args) || args
  const isKept = (test: Where): boolean => outline(sent.where).includes(outline(test))
  return {
    isNarrowed: !tests.every(isKept),
    isHidden: related.some((path) => hidesRelation(sent as Selection, path)),
  }
}

export async function inspectExtensions(
  model: Model,
  own: Where | undefined,
  given: Selection,
  terms: readonly Sort[],
): Promise<Extended> {
  const paths = terms.map(({ field }) => pathOf(model, field))
  const { isNarrowed: narrowsCursors = false, isHidden: lacksValues = false } = await inspectRelations(
    model,
    own ?? {},
    given,
    paths,
  )
  if (model.isPlain) {
    const base = async (): Promise<Base> => ({ where: own ?? {}, displaced: [], mayNest: false })
    return { base, given, needsOffsets: lacksValues, narrowsCursors }
  }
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

  async function unseenBase(): Promise<Base> {
    await demandNoWider(model, own, given, (paths.at(-1) as Path).field.name)
    return { where: own ?? {}, displaced: [], mayNest: true }
  }
  const { include, omit } = (seen?.args ?? {}) as Selection
  const isHidden = ({ relations, model, field }: Path): boolean =>
    !!seen?.computes(model, field.name) ||
    (relations.length === 0 && !!omit?.[field.name] && !given.omit?.[field.name])
  return {
    base: () => (seen ? baseOf(model, own, given, seen) : unseenBase()),
    given: include && !given.select ? { ...given, include: { ...include, ...given.include } } : given,
    needsOffsets: lacksValues || narrowsCursors || paths.some(isHidden),
    narrowsCursors,
  }
}
