import type { Test } from '../filter/filter.ts'
import { same } from '../names.ts'
import type { Request } from './access.ts'
import { columnOf, indexBoundsOf } from './bounds.ts'

/** The conditions that leave only a few rows: values for the whole key, or searches in the user's own index. */
export function fewRows({ filter, key, engine }: Request): Test[] | undefined {
  const isList = (test: Test): boolean =>
    test.op === 'in' && !test.value.some((value) => typeof value === 'object')
  const byKey = key.map((name) =>
    filter.find(
      (test) =>
        same(columnOf(test), name) &&
        test.op !== 'isNull' &&
        (isList(test) || indexBoundsOf(test, engine)?.includes('equal')),
    ),
  )
  const lists = byKey.filter((test) => test?.op === 'in' && test.value.length > 1)
  if (byKey.every((test) => test !== undefined) && lists.length <= 1) return byKey
  const empty = filter.filter((test) => test.op === 'in' && test.value.length === 0)
  const found = [...empty, ...filter.filter(({ op }) => op === 'sql')]
  return found.length > 0 ? found : undefined
}
