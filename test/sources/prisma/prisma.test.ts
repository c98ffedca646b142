import { PrismaLibSql } from '@prisma/adapter-libsql'
import { afterAll } from 'vitest'
import { scratch } from '../../support/process.ts'
import { generatePrisma, tablesOf } from './generate.ts'
import { prismaSuite } from './suite.ts'

const folder = scratch()
const { PrismaClient } = await import(await generatePrisma('sqlite'))
const prisma = new PrismaClient({
  adapter: new PrismaLibSql({ url: `file:${folder.path}/db`, intMode: 'bigint' }),
})
afterAll(() => prisma.$disconnect().finally(folder.remove))

prismaSuite(prisma, tablesOf('text', 'datetime'), true)
