// The `@example` of each public function, as an editor finds it in the built declarations.
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import manifest from '../../package.json' with { type: 'json' }
import { writeExample } from '../support/docs.ts'

/** Each declaration of a value that an entry exports, with the comment before it. */
const declarationsOf = (entry, types) =>
  [...readFileSync(types, 'utf8').matchAll(/^export {(.*)} from '(.*)\.[jt]s'/gm)].flatMap(([, list, from]) =>
    list
      .split(',')
      .map((name) => name.trim())
      .filter((name) => !name.startsWith('type '))
      .flatMap((name) => {
        const text = readFileSync(join(dirname(types), `${from}.d.ts`), 'utf8')
        const declared = new RegExp(`(/\\*\\*(?:(?!\\*/).)*\\*/\\n)?export declare \\w+ ${name}\\b`, 'gs')
        return [...text.matchAll(declared)].map(([, comment = '']) => ({ entry, name, comment }))
      }),
  )

export const commentExamples = Object.entries(manifest.exports)
  .flatMap(([entry, { types }]) => (types ? declarationsOf(join('with-pagination', entry), types) : []))
  .map(({ comment, ...declaration }, index) => {
    const [text, code = ''] = comment.replace(/^\/\*\*|\*\/\n$|^ \* ?(?!\/)/gm, '').split('@example\n')
    return { ...declaration, index, text: text.trim(), code }
  })

const SURROUNDINGS = [
  ...readFileSync('test/package/surroundings.ts', 'utf8').matchAll(/^export const (\w+)/gm),
]

const OTHERS = [
  "import assert from 'node:assert'",
  "import { Hono } from 'hono'",
  "import { cors } from 'hono/cors'",
]

/** Writes an example with the imports that it leaves out, beside a copy of surroundings.ts. */
export function writeCommentExample(folder, { entry, name, index, code }) {
  // A dialect and a preset share a name, so the example's own entry comes last, and wins.
  const entries = new Map([
    ...SURROUNDINGS.map(([, given]) => [given, './surroundings.ts']),
    ...commentExamples.map((other) => [other.name, other.entry]),
    [name, entry],
  ])
  const isImported = (one) =>
    new RegExp(`(?<![\\w'/])${one}\\b`).test(code) && !new RegExp(`const (?:{[^}]*)?\\b${one}\\b`).test(code)
  const imports = [...entries].flatMap(([one, from]) =>
    isImported(one) ? `import { ${one} } from '${from}'` : [],
  )
  return writeExample(folder, `comment-${index}-${name}`, [...OTHERS, ...imports, code].join('\n'))
}
