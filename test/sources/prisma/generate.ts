import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { run } from '../../support/process.ts'

/** Generates a client from schema.prisma, offline, and gives the path of its module. */
export async function generatePrisma(provider, folder = `test/.cache/prisma-${provider}`) {
  mkdirSync(folder, { recursive: true })
  const schema = readFileSync('test/sources/prisma/schema.prisma', 'utf8')
  writeFileSync(
    `${folder}.prisma`,
    schema.replace('postgresql', provider).replace('"client"', JSON.stringify(resolve(folder))),
  )
  const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' }
  await run('prisma', ['generate', '--schema', `${folder}.prisma`], { env })
  return resolve(folder, 'client.ts')
}

/** `level` is the type of an enum's column, and `time` that of a date's. */
export const tablesOf = (level, time) => [
  `CREATE TABLE "Author" (id integer PRIMARY KEY, name text NOT NULL, nick text, level ${level} NOT NULL)`,
  `CREATE TABLE "Post" (id integer PRIMARY KEY, title text NOT NULL, note_text text, level ${level}, published boolean NOT NULL,
    price decimal, views bigint NOT NULL, at ${time}, "authorId" integer)`,
  'CREATE TABLE "Vote" ("postId" integer, voter text, weight double precision NOT NULL, PRIMARY KEY ("postId", voter))',
]
