import type { Sort } from '../../contract/page.ts'
import type { Related } from '../sql/filter/lists.ts'
import type { SqlOptions } from '../sql/options.ts'

/** What `fromDrizzle` and `fromKysely` take. `Field` is the names of the query's fields. */
export interface OrmOptions<Query, Field extends string, Entries = unknown>
  extends Omit<SqlOptions, 'sql' | 'params' | 'key' | 'orderBy' | 'indexes' | 'related' | 'shortcut'> {
  /** A select with its filters and joins, not awaited, and with no order or limit. */
  query: Query
  /** The field, or fields, that no two rows share. It ends every order. */
  key: Field | readonly Field[]
  /** The indexes that the query can use, by the names of its fields. A filter or sort that none serves is a 400. */
  indexes?:
    | readonly { where?: readonly Field[] | undefined; orderBy?: readonly Field[] | undefined }[]
    | undefined
  /** For each field that is a list: a select of the item's key and then the value. Plain SQL works too. */
  related?: Readonly<Record<string, Entries | Related[string]>> | undefined
  /** Applies when the client sent no sort. */
  orderBy?: readonly (Sort & { readonly field: Field })[] | undefined
}
