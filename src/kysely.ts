export { fromKysely } from './sources/orm/kysely.ts'
