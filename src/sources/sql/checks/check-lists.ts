// Inside a statement, a query of `related` can see the item's columns. If it named one of those by mistake, every
// item would seem to have every entry. So each is first planned by itself, which reads no row.

import type { Driver } from '../driver.ts'
import type { List } from '../filter/lists.ts'
import { compose } from '../statements/compose.ts'
import { embed } from '../statements/embed.ts'
import { tryValues } from '../statements/selects.ts'

const MAX_REMEMBERED = 200

const passed = /* @__PURE__ */ new Set<string>()

export async function checkLists(driver: Driver, lists: readonly List[]): Promise<void> {
  for (const { field, entries } of lists) {
    if (passed.has(entries.sql)) continue
    const name = `related.${field}`
    const own = compose(entries.engine, (bind) => embed(name, entries, entries.engine, bind))
    try {
      await driver.run([tryValues({ ...entries, ...own }, [], [])])
    } catch (cause) {
      const rule = "It must select two things: the columns of the item's key, and then the value"
      throw new Error(`with-pagination: ${name} fails by itself. ${rule}. ${cause}`, { cause })
    }
    if (passed.size >= MAX_REMEMBERED) passed.clear()
    passed.add(entries.sql)
  }
}
