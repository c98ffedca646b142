export { type CountedQuery, type CountedTable, countedTable } from './sources/counted/counted-table.ts'
export type { CountedTableOptions } from './sources/counted/declaration.ts'
export { type FromSqlOptions, fromSql, type RunSql } from './sources/sql/from-sql.ts'
