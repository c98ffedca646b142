export { fromDrizzle } from './sources/orm/drizzle.ts'
