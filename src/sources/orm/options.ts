import type { Sort } from '../../contract/page.ts'
import type { Related } from '../sql/filter/lists.ts'
import type { SqlOptions } from '../sql/options.ts'

/**
 * What `fromDrizzle` and `fromKysely` take. `Field` is the names of the query's fields. The SQL of `search` names
 * Drizzle's fields, or Kysely's columns.
 */
export interface OrmOptions<Query, Field extends string, Entries = unknown>
  extends Omit<SqlOptions, 'sql' | 'params' | 'key' | 'orderBy' | 'indexes' | 'related' | 'shortcut'> {
  /**
   * A select with its filters and joins, not awaited. Give its order in `orderBy`. If it has a limit, just those rows
   * are paged, in the key's order unless `orderBy` repeats its own.
   */
  query: Query
  /** The field, or fields, that no two rows share. It ends every order. */
  key: Field | readonly Field[]
  /**
   * The indexes that the query can use, by the names of its fields. Without `maxRowsRead`, a filter or sort that none
   * serves is a 400.
   */
  indexes?:
    | readonly { where?: readonly Field[] | undefined; orderBy?: readonly Field[] | undefined }[]
    | undefined
  /** For each field that is a list: a select of the item's key and then the value. Plain SQL works too. */
  related?: Readonly<Record<string, Entries | Related[string]>> | undefined
  /** Applies when the client sent no sort. */
  orderBy?: readonly (Sort & { readonly field: Field })[] | undefined
}
