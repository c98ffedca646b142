export { fromPrisma } from './sources/prisma/from-prisma.ts'
