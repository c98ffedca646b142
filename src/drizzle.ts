export { fromDrizzle } from './sources/orm/from-drizzle.ts'
