export { fromFindMany } from './sources/orm/drizzle/find-many/from-find-many.ts'
export { fromDrizzle } from './sources/orm/drizzle/from-drizzle.ts'
