import type { Condition, FilterValue } from '../contract/filter.ts'

/** The field has none of these values. A filter says so with one `ne` for each. */
interface Exclusion {
  readonly field: string
  readonly op: 'notIn'
  readonly value: FilterValue[]
  readonly orNull?: true | undefined
}

export type Gathered = Condition | Exclusion

/** Gathers each run of `ne` on one field into a list, since a database takes only so many conditions. */
export function gather<Other extends { op: 'sql' } = never>(
  filter: readonly (Condition | NoInfer<Other>)[],
): (Gathered | Other)[] {
  const gathered: (Gathered | Other)[] = []
  for (const condition of filter) {
    const last = gathered.at(-1)
    if (condition.op !== 'ne') gathered.push(condition)
    else if (last?.op === 'notIn' && last.field === condition.field && last.orNull === condition.orNull)
      last.value.push(condition.value)
    else gathered.push({ ...condition, op: 'notIn', value: [condition.value] })
  }
  return gathered
}
