import { afterAll } from 'vitest'
import { newPglite } from '../../support/pglite.ts'
import { transactionSuite } from './transactions.ts'

const db = await newPglite()
afterAll(() => db.close())

transactionSuite(async (sql, params) => (await db.query(sql, params)).rows)
