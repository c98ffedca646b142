export { type FromSqlOptions, fromSql, type RunSql } from './sources/sql/from-sql.ts'
