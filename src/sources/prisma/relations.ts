// An order that goes through a relation, where the relation is narrowed or left out.

import type { Model } from './model.ts'
import type { Where } from './narrow.ts'
import { opened } from './narrow.ts'
import { observe } from './observe.ts'
import { outline } from './outline.ts'
import type { Selection } from './query.ts'
import { withField, withSelection } from './query.ts'
import type { Path } from './schema.ts'
import { through } from './where.ts'

const withPath = (selection: Selection, { relations, field }: Path): ReturnType<typeof withField> =>
  withField(
    selection,
    [...relations, field].map(({ name }) => name),
    false,
  )

export const lacks = (selection: Selection, path: Path): boolean => !!withPath(selection, path)[1]

/** Whether a relation on the way to the field is selected with a condition, so that the items may lack it. */
function hidesRelation(selection: Selection, { relations }: Path): boolean {
  let inner: (Selection & { where?: unknown }) | undefined = selection
  return relations.some(({ name }) => {
    inner = (inner?.select ?? inner?.include)?.[name] as Selection | undefined
    return !!outline(inner?.where)
  })
}

/**
 * An extension for soft deletes or row-level security adds to every condition on a relation, or to its selection.
 * `made` is what the extensions make of the `given` selection.
 */
export async function inspectRelations(
  model: Model,
  own: Where,
  given: Selection,
  made: Selection,
  paths: readonly Path[],
): Promise<{ isNarrowed?: boolean; isHidden?: boolean }> {
  const related = paths.filter(({ relations }) => relations.length > 0)
  if (related.length === 0) return {}
  // An extension may stand down where it sees its own field, and not see it inside an OR.
  const tests = related.flatMap(({ relations, field }) => {
    const test = { [field.name]: { equals: null } }
    return [through(relations, test), through(relations, { OR: [test] })]
  })
  const selection = related.reduce((wider, path) => withPath(wider, path)[0], withSelection(given, made))
  const args = { ...selection, where: opened(own, ...tests) }
  const sent = (!model.isPlain && (await observe(model.delegate, args))?.args) || args
  const isKept = (test: Where): boolean => outline(sent.where).includes(outline(test))
  return {
    isNarrowed: !tests.every(isKept),
    isHidden: related.some(
      (path) =>
        hidesRelation(made, path) || hidesRelation(sent as Selection, path) || lacks(sent as Selection, path),
    ),
  }
}
