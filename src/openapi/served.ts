// With `indexes` and no budget, a SQL source refuses some filters and sorts whatever their values are.

import { demand } from '../contract/demand.ts'

/** The options of a SQL source, as far as they say what it refuses. */
export interface SourceOptions {
  key: string | readonly string[]
  indexes?:
    | readonly { where?: readonly string[] | undefined; orderBy?: readonly string[] | undefined }[]
    | undefined
  maxRowsRead?: number | undefined
  search?: unknown
}

export type Use = 'sort' | 'eq' | 'in' | 'gte' | 'lte' | 'contains' | 'search'

/** Whether a field can be used in this way, other than beside a list of keys. */
export type IsServed = (use: Use, field?: string) => boolean

export function servedBy(source: SourceOptions | undefined): IsServed {
  demand(source === undefined || source?.key, 'source', 'the options of a SQL source, with its key', source)
  if (!source?.indexes || source.maxRowsRead) return () => true
  const ordered = [source.key, ...source.indexes.map(({ orderBy = [] }) => orderBy)].flat()
  const fixed = [...ordered, ...source.indexes.flatMap(({ where = [] }) => where)]
  return (use, field = '') => {
    if (use === 'in') return field === source.key
    if (use === 'search' || use === 'contains') return use === 'search' && !!source.search
    return (use === 'eq' ? fixed : ordered).some((name) => name.toLowerCase() === field.toLowerCase())
  }
}
