import type { Condition, FilterValue } from '../../contract/filter.ts'

/** The field has none of these values. A filter says so with one `ne` for each. */
interface Exclusion {
  readonly field: string
  readonly op: 'notIn'
  readonly value: FilterValue[]
  readonly orNull?: true | undefined
}

export type Gathered = Condition | Exclusion

const isUnequal = (test: {
  op: string
}): test is { op: 'ne'; field: string; value: FilterValue; orNull?: true } => test.op === 'ne'

/** Gathers each run of `ne` on one field into a list, since a database takes only so many conditions. */
export function gather<Test extends { op: string }>(tests: readonly Test[]): (Test | Exclusion)[] {
  const gathered: (Test | Exclusion)[] = []
  let list: Exclusion | undefined
  for (const test of tests) {
    if (!isUnequal(test)) gathered.push(test)
    else if (list && list === gathered.at(-1) && list.field === test.field && list.orNull === test.orNull)
      list.value.push(test.value)
    else {
      list = { field: test.field, op: 'notIn', value: [test.value], orNull: test.orNull }
      gathered.push(list)
    }
  }
  return gathered
}
