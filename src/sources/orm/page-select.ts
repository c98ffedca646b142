import { demand } from '../../contract/demand.ts'
import type { Condition } from '../../contract/filter.ts'
import type { Page, PageResult, Sort } from '../../contract/page.ts'
import { mapLeaves } from '../../contract/tree.ts'
import { refuseLists } from '../filter/refuse-lists.ts'
import { isName } from '../keyset/order.ts'
import type { Engine } from '../sql/engines/engine.ts'
import { sqlite } from '../sql/engines/sqlite/sqlite.ts'
import type { Related } from '../sql/filter/lists.ts'
import { checkRelatedIsObject } from '../sql/filter/lists.ts'
import { checkIndexes, type Index } from '../sql/indexes.ts'
import { pageQuery } from '../sql/plan/page-query.ts'
import type { Statement } from '../sql/statements/fragments.ts'
import type { OrmOptions } from './options.ts'

/** An ORM's query, as the planner needs it. */
export interface Select {
  engine: Engine
  sql: string
  params: readonly unknown[]
  /** Names for its columns, by position, if it does not name them itself. */
  names?: readonly string[]
  /** The column that holds a field. */
  columnOf(field: string): string
  /** One of the ORM's selects as SQL. Undefined for anything else. */
  compile(query: unknown): Related[string] | undefined
  /** A condition with its values as the column stores them. */
  encode?(condition: Condition): Condition
  /** Whether the items have a `Date` for a column of timestamps, if the ORM decides that and not its driver. */
  givesDates?(column: string): boolean
  /** Runs a statement, and maps its rows as the ORM maps those of the query. */
  run(statement: Statement): PromiseLike<unknown>
}

/** Pages an ORM's query, where the key, the sort and the filter name fields and not columns. */
export function pageSelect<Item>(
  { engine, sql, params, names, columnOf, compile, encode, givesDates, run }: Select,
  page: Page,
  { key, orderBy = [], indexes, related = {}, ...options }: Omit<OrmOptions<unknown, string>, 'query'>,
): Promise<PageResult<Item>> {
  const keys = [key].flat()
  demand(keys.length > 0 && keys.every(isName), 'key', 'a field of the query, or a list of them', key)
  const isOrder = Array.isArray(orderBy) && orderBy.every((term) => isName(term?.field))
  demand(isOrder, 'orderBy', "a list of { field, direction: 'asc' | 'desc' }", orderBy)
  demand(!('sql' in options || 'params' in options), 'sql and params', 'left out beside query', options)
  checkIndexes(indexes)
  checkRelatedIsObject(related)
  refuseLists(page, 'related', Object.keys(related))

  const nameOf = (field: string): string => (Object.hasOwn(related, field) ? field : columnOf(field))
  const lists = Object.entries(related).map(([field, query]) => [field, compile(query) ?? query])
  const toIndex = ({ where, orderBy }: Index): Index => ({
    where: where?.map(nameOf),
    orderBy: orderBy?.map(columnOf),
  })
  const toTerm = (term: Sort): Sort => ({ ...term, field: columnOf(term.field) })
  function toCondition(condition: Condition): Condition {
    if (condition.op === 'search') return { ...condition, field: condition.field.map(nameOf) }
    const field = nameOf(condition.field)
    return { ...(encode?.(condition) ?? condition), field } as Condition
  }
  const driver = {
    engine,
    names,
    givesDates,
    mapsRows: true,
    batches: engine === sqlite,
    run: (statements: Statement[]): Promise<unknown[]> => Promise.all(statements.map(run)),
  }
  return pageQuery(
    driver,
    {
      ...page,
      sort: page.sort.map(toTerm),
      filter: page.filter?.map(toCondition),
      logic: page.logic && mapLeaves(page.logic, toCondition),
    },
    {
      ...options,
      sql,
      params,
      key: keys.map(columnOf),
      orderBy: orderBy.map(toTerm),
      indexes: indexes?.map(toIndex),
      related: lists.length > 0 ? Object.fromEntries(lists) : undefined,
    },
  )
}
