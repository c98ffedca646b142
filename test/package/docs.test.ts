import { cpSync, existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { generatePrisma } from '../sources/prisma/generate.ts'
import { typeCheck } from '../support/consumer.ts'
import { docs, examplesOf, importExample, writeExample } from '../support/docs.ts'
import { listen } from '../support/http.ts'
import { expectTranscripts } from '../support/transcript.ts'

test('every example compiles', async () => {
  const files = docs.flatMap((doc) =>
    examplesOf(doc).map((code, index) => writeExample('docs', `${basename(doc, '.md')}-${index + 1}`, code)),
  )
  expect(files).not.toEqual([])
  await generatePrisma('postgresql', 'test/.cache/docs/generated')
  cpSync('test/sources/prisma/prisma-types.ts', 'test/.cache/docs/prisma-types.ts')
  cpSync('test/types/same.ts', 'test/.cache/docs/same.ts')
  files.push('prisma-types.ts')
  const options = {
    lib: ['es2023'],
    types: ['@cloudflare/workers-types', 'node'],
    skipLibCheck: true,
    module: 'preserve',
    jsx: 'react-jsx',
    allowImportingTsExtensions: true,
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
  const broken = docs.flatMap((doc) =>
    [...readFileSync(doc, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(dirname(doc), file) : doc
        return !existsSync(path) || (anchor && !anchors(path).includes(anchor))
      })
      .map(([link]) => `${doc}: ${link}`),
  )
  expect(broken).toEqual([])
})

test("the README's first example gives the exchange that it shows", async () => {
  const example = await importExample('README.md', 'planets')
  await using server = await listen(example.default.fetch)
  await expectTranscripts('README.md', server.url)
  const queries = readFileSync('README.md', 'utf8').match(/(?<=`)\?[^`]+/g)
  expect(queries).toHaveLength(4)
  for (const query of queries) {
    const body = await (await fetch(server.url + query)).json()
    expect(body.value ?? body).toEqual(['Earth', 'Mars'])
  }
})
