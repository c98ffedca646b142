import type { Outcome } from '../contract/dialect.ts'

/** Describes the items that are sent. It is undefined where no valid value exists (RFC 9110, 14.4). */
export function contentRange(
  unit: string,
  { items, offset, total }: Pick<Outcome, 'items' | 'offset' | 'total'>,
): string | undefined {
  if (offset === undefined) return undefined
  const prefix = unit && `${unit} `
  if (items.length > 0) return `${prefix}${offset}-${offset + items.length - 1}/${total ?? '*'}`
  return total === undefined ? undefined : `${prefix}*/${total}`
}
