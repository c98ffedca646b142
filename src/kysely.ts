export { fromKysely } from './sources/orm/from-kysely.ts'
