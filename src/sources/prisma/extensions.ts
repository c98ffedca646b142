// Extensions can rewrite a query in ways that would undo paging, or that paging would undo.

import { demand } from '../../contract/demand.ts'
import type { Sort } from '../../contract/page.ts'
import type { Model } from './model.ts'
import { pathOf } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import { observe } from './observe.ts'
import type { Selection } from './query.ts'
import { toOrderBy } from './query.ts'

/** The parts of a value that are not empty, as text. A date may be the time of the call, so all are alike. */
function outline(value: unknown): string {
  if (value instanceof Date) return 'date'
  if (typeof value !== 'object' || value === null)
    return value === undefined ? '' : `${typeof value} ${String(value)}`
  const parts = Object.entries(value).flatMap(([name, inner]) => {
    const text = outline(inner)
    return text && (Array.isArray(value) ? text : `${name}(${text})`)
  })
  return parts.filter(Boolean).sort().join()
}

export interface Extended {
  /** The `where` to add our conditions to, and those of the extensions that ours would put out. */
  base(): Promise<[where: Where, ...displaced: Where[]]>
  /** The items have another value than the database for a field of the order. */
  computesOrder: boolean
}

export async function inspectExtensions(
  model: Model,
  own: Where | undefined,
  given: Selection,
  terms: readonly Sort[],
): Promise<Extended> {
  if (model.isPlain) return { base: async () => [own ?? {}], computesOrder: false }
  const paths = terms.map(({ field }) => pathOf(model, field))
  const orderBy = terms.map((term) => toOrderBy(term, pathOf(model, term.field)))
  const { args, computes } = await observe(model.delegate, { ...given, orderBy, ...(own && { where: own }) })
  const sent = [args?.orderBy ?? orderBy].flat()
  const keepsOrder = orderBy.every((term, at) => outline(term) === outline(sent[at]))
  demand(
    keepsOrder,
    "the client's extensions",
    'able to leave the orderBy of findMany as it is',
    'another order',
  )

  // An extension such as `{ AND: [tenant], ...where }` loses its own condition to any that is put in the same
  // place. If an empty one shows that, what the extensions made of the user's own query is sent along.
  async function base(): ReturnType<Extended['base']> {
    const made = outline(args?.where)
    if (!args || made === outline(own)) return [own ?? {}]
    const wider = await observe(model.delegate, { ...given, where: opened(own ?? {}) })
    if (outline(wider.args?.where) === made) return [own ?? {}]
    return [own ?? (args.where as Where), args.where as Where]
  }
  return { base, computesOrder: paths.some(({ model, field }) => computes?.(model, field.name)) }
}
