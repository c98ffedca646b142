import { globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'

export const docs = ['README.md', ...globSync('docs/**/*.md').sort()]

/** The code blocks of a doc. `language` is a pattern. */
export const examplesOf = (doc, language = 'tsx?') =>
  [...readFileSync(doc, 'utf8').matchAll(new RegExp(`^\`{3}(?:${language})\n(.*?)^\`{3}`, 'gms'))].map(
    (match) => match[1],
  )

/** Writes an example where it finds the package and all that the tests install. */
export function writeExample(folder, name, code) {
  const path = resolve('test/.cache', folder, `${name}.${code.includes('</') ? 'tsx' : 'ts'}`)
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, code)
  return path
}

/** Writes an example under the name that its first line gives, as other examples import it, or else as `name`. */
const writeNamed = (folder, code, name) =>
  writeExample(folder, /^\/\/ (\S+)\.tsx?\n/.exec(code)?.[1] ?? name, code)

/** Writes all the examples of a doc as one project, and gives their paths. */
export const writeProject = (folder, doc) =>
  examplesOf(doc).map((code, index) =>
    writeNamed(`${folder}/${doc.replace(/\W/g, '-')}`, code, `other/${index + 1}`),
  )

/** Writes out the example of a doc that contains `marker`, so that a test runs the very text that users read. */
export function examplePath(doc, marker) {
  const code = examplesOf(doc).find((example) => example.includes(marker))
  if (!code) throw new Error(`${doc} has no example with ${marker}`)
  return writeExample('run', `${basename(doc, '.md')}-${marker.replace(/\W/g, '')}`, code)
}

export const importExample = (doc, marker) => import(examplePath(doc, marker))
