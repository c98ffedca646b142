import { expect } from 'vitest'
import { examplesOf } from './docs.ts'

/** The lines that a `curl` command prints, by way of `fetch`, so that `npm test` needs no other program. */
async function curl(command) {
  const match = /^curl( -i)?(?: -H '([\w-]+): ([^']*)')? '([^']*)'$/.exec(command)
  if (!match) throw new Error(`This is not a form of curl that the test knows: ${command}`)
  const [, withHead, name, value, url] = match
  const response = await fetch(url, { headers: name ? { [name]: value } : {} })
  const head = [
    `HTTP/1.1 ${response.status} ${response.statusText}`,
    ...[...response.headers].map((pair) => pair.join(': ')),
    '',
  ]
  return [...(withHead ? head : []), await response.text()]
}

/** Runs each `curl` of a doc against a server. The doc must show its body, and of its head only true lines. */
export async function expectTranscripts(doc, origin) {
  const exchanges = examplesOf(doc, 'console')
    .join('')
    .replaceAll('http://localhost:8787', origin)
    .split(/^\$ /m)
    .slice(1)
  expect(exchanges).not.toEqual([])
  for (const exchange of exchanges) {
    const [command, ...shown] = exchange.trim().replace(/\n +/g, ' ').split('\n')
    const got = await curl(command)
    const named = (line) => line.replace(/^[\w-]+:/, (name) => name.toLowerCase())
    expect(got.at(-1)).toBe(shown.at(-1))
    expect(got).toEqual(expect.arrayContaining(shown.map(named)))
  }
}
