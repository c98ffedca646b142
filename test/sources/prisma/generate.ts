import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { run } from '../../support/process.ts'

/** Generates a client from schema.prisma, offline, and gives the path of its module. */
export async function generatePrisma(provider, folder = `test/.cache/prisma-${provider}`) {
  mkdirSync(folder, { recursive: true })
  const whole = readFileSync('test/sources/prisma/schema.prisma', 'utf8')
  const schema = provider === 'postgresql' ? whole : whole.replace(/@db\.\w+|sizes +Int\[\]/g, '')
  writeFileSync(
    `${folder}.prisma`,
    schema.replace('postgresql', provider).replace('"client"', JSON.stringify(resolve(folder))),
  )
  const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: '/bin/true' }
  await run('prisma', ['generate', '--schema', `${folder}.prisma`], { env })
  return resolve(folder, 'client.ts')
}

const POSTGRES_TYPES = {
  level: '"Level"',
  time: 'timestamp(6)',
  bytes: 'bytea',
  uuid: 'uuid',
  inet: 'inet',
  day: 'date',
}
const SQLITE_TYPES = {
  level: 'text',
  time: 'datetime',
  bytes: 'blob',
  uuid: 'text',
  inet: 'text',
  day: 'datetime',
}

export function tablesOf(isSqlite) {
  const { level, time, bytes, uuid, inet, day } = isSqlite ? SQLITE_TYPES : POSTGRES_TYPES
  return [
    // As a migration leaves it, the value that came later is last, and not where the schema has it.
    ...(isSqlite ? [] : [`CREATE TYPE "Level" AS ENUM ('low', 'high', 'mid')`]),
    `CREATE TABLE "Author" (id integer PRIMARY KEY, name text NOT NULL, nick text, level ${level} NOT NULL)`,
    `CREATE TABLE "Post" (id integer PRIMARY KEY, title text NOT NULL, note_text text, level ${level}, published boolean NOT NULL,
      price decimal, views bigint NOT NULL, at ${time}, "authorId" integer)`,
    `CREATE TABLE "Story" (id integer PRIMARY KEY, title text${isSqlite ? '' : ', sizes integer[]'})`,
    'CREATE TABLE "Tag" (id integer PRIMARY KEY, name text, "storyId" integer)',
    'CREATE TABLE "Quip" (id integer PRIMARY KEY, "storyId" integer)',
    'CREATE TABLE "Mark" (id integer PRIMARY KEY, size integer, "storyId" integer)',
    'CREATE TABLE "Vote" ("postId" integer, voter text, weight double precision NOT NULL, PRIMARY KEY ("postId", voter))',
    `CREATE TABLE "Device" (id ${bytes} PRIMARY KEY, serial integer UNIQUE, token ${uuid}, address ${inet}, day ${day}, load real, größe integer)`,
  ]
}

/** By default Prisma gives a transaction two seconds to begin and five to end, which a busy machine can pass. */
export const transactionOptions = { maxWait: 600_000, timeout: 600_000 }
