export type { CountedQuery } from './sources/counted/counted-query.ts'
export { type CountedTable, countedTable } from './sources/counted/counted-table.ts'
export type { CountedTableOptions } from './sources/counted/declaration.ts'
export { type FromSqlOptions, fromSql, type RunSql } from './sources/sql/from-sql.ts'
