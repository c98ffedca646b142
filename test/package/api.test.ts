// A change to api.txt is a change to the public API. Additions are fine; anything else breaks a user's program.
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import manifest from '../../package.json' with { type: 'json' }

/** A declaration file's statements, by the name that each declares or takes from another file. */
function namesIn(path) {
  const names = new Map()
  const text = readFileSync(path, 'utf8').replace(/^ *\/\*\*.*?\*\/\n/gms, '')
  for (const statement of text.split(/^(?=import|export|declare|type|interface)/m)) {
    const [, list, from] = /^\w+ (?:type )?{(.*)} from '(\..*)\.[jt]s'/.exec(statement) ?? []
    for (const name of list?.match(/\w+(?= *(,|$))/g) ?? [])
      names.set(name, { path: join(dirname(path), `${from}.d.ts`) })
    const name = /^(?:export )?(?:declare )?(?:function|class|const|type|interface) (\w+)/.exec(
      statement,
    )?.[1]
    if (name)
      names.set(name, { text: (names.get(name)?.text ?? '') + statement.replace(/^(export |declare )+/, '') })
  }
  return names
}

/** Adds a name's declaration, and those of all that it mentions. */
function collect(path, name, found) {
  const { path: elsewhere, text } = namesIn(path).get(name) ?? {}
  if (elsewhere) collect(elsewhere, name, found)
  if (!text || found.has(text)) return
  found.add(text)
  for (const mention of text.match(/\b[A-Z]\w*/g) ?? []) collect(path, mention, found)
}

test('the public types are as they were released', async () => {
  const declarations = new Set()
  const lists = Object.entries(manifest.exports).flatMap(([entry, { types }]) => {
    if (!types) return []
    const names = [...namesIn(types).keys()].sort()
    for (const name of names) collect(types, name, declarations)
    return `${join('with-pagination', entry)}: ${names.join(', ')}\n`
  })
  await expect([lists.join(''), ...[...declarations].sort()].join('\n')).toMatchFileSnapshot('api.txt')
})
