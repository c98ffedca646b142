import { cpSync, existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { generatePrisma } from '../sources/prisma/generate.ts'
import { typeCheck } from '../support/consumer.ts'
import { docs, importExample, writeProject } from '../support/docs.ts'
import { listen } from '../support/http.ts'
import { expectTranscripts } from '../support/transcript.ts'
import { commentExamples, writeCommentExample } from './comment-examples.ts'

test('every example compiles, in the manual and in the comments', async () => {
  const files = docs.flatMap((doc) => writeProject('docs', doc))
  expect(files).not.toEqual([])
  await generatePrisma('postgresql', 'test/.cache/docs/generated')
  cpSync('test/sources/prisma/prisma-types.ts', 'test/.cache/docs/prisma-types.ts')
  cpSync('test/types/same.ts', 'test/.cache/docs/same.ts')
  cpSync('test/package/surroundings.ts', 'test/.cache/docs/surroundings.ts')
  files.push('prisma-types.ts', ...commentExamples.map((example) => writeCommentExample('docs', example)))
  const options = {
    lib: ['es2023'],
    types: ['@cloudflare/workers-types', 'node'],
    skipLibCheck: true,
    module: 'preserve',
    jsx: 'react-jsx',
    allowImportingTsExtensions: true,
    rootDirs: ['.', ...new Set(files.map((file) => dirname(file)))],
  }
  expect(await typeCheck('test/.cache/docs', { files, ...options })).toBe('')
})

test('every link between the docs leads to a file and a heading', () => {
  const anchors = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = [...docs, 'CONTRIBUTING.md', 'workers/README.md'].flatMap((doc) =>
    [...readFileSync(doc, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(dirname(doc), file) : doc
        return !existsSync(path) || (anchor && !anchors(path).includes(anchor))
      })
      .map(([link]) => `${doc}: ${link}`),
  )
  expect(broken).toEqual([])
})

const HTTP = 'docs/reference/http.md'

test("the reference's first example gives the exchange that it shows", async () => {
  const example = await importExample(HTTP, 'planets')
  await using server = await listen(example.default.fetch)
  await expectTranscripts(HTTP, server.url)
  const queries = readFileSync(HTTP, 'utf8').match(/(?<=`)\?[^`]+/g)
  expect(queries).toHaveLength(4)
  for (const query of queries) {
    const body = await (await fetch(server.url + query)).json()
    expect(body.value ?? body).toEqual(['Earth', 'Mars'])
  }
})
