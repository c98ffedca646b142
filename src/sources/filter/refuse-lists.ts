import { invalidFilter } from '../../contract/filter.ts'
import type { Page } from '../../contract/page.ts'
import { filteredFields } from './filtered-fields.ts'

/** A list that is compared as one value finds other rows. `option` is the one that would let the source apply it. */
export function refuseLists(page: Page, option: string, applied: readonly string[] = []): void {
  const { lists = [] } = page
  if (lists.length === 0) return
  const list = filteredFields(page).find((field) => lists.includes(field) && !applied.includes(field))
  if (list)
    throw invalidFilter(
      `This collection cannot be filtered by the list ${list}. The server can allow that with the option ${option}.`,
    )
}
