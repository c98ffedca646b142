import { demand } from '../../../contract/demand.ts'
import type { Page, PageResult } from '../../../contract/page.ts'
import type { Statement } from '../../sql/statements/fragments.ts'
import type { OrmOptions } from '../options.ts'
import { pageSelect } from '../page-select.ts'
import { flatten, type Path } from './fields.ts'
import type { DrizzleSelect } from './select.ts'
import { byFields, engineOf, isSelect, runInPlace } from './select.ts'

/**
 * Pages a Drizzle select, on SQLite, PostgreSQL or MySQL. The items are what awaiting the query gives. A filter's
 * value is converted as its column converts it. A select with a limit pages just those rows, in the order of the key
 * unless you repeat its order in `orderBy`.
 *
 * @example
 * await fromDrizzle(drizzleDb, page, { query: drizzleDb.select().from(schema.posts), key: 'id' })
 */
export async function fromDrizzle<Item>(
  db: { select(): unknown },
  page: Page,
  { query, ...options }: OrmOptions<DrizzleSelect<Item>, NoInfer<Path<Item>>, DrizzleSelect<unknown>>,
): Promise<PageResult<Item>> {
  const engine = engineOf(db)
  demand(
    isSelect(query),
    'query',
    'db.select().from(…), not awaited. For a relational query, use fromFindMany',
    query?.constructor?.name,
  )
  const { tag } = query.cacheConfig ?? {}
  demand(!tag, 'the tag of $withCache', 'left out, since every page would be cached under it', tag)
  const entries = flatten(query.config.fields)
  const names = entries.map(([path]) => path)
  const distinct = new Set(names.map((name) => name.toLowerCase())).size === names.length
  demand(
    distinct && names.length > 0,
    'the fields of query',
    'listed, and differ by more than case',
    `${names}`,
  )

  const { sql, params } = query.toSQL()
  const run = (statement: Statement): PromiseLike<unknown> => runInPlace(query, statement)
  return pageSelect(
    { ...byFields(engine, new Map(entries), options.related), sql, params, run },
    page,
    options,
  )
}
