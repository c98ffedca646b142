import { expect } from 'vitest'
import { examplesOf } from './docs.ts'
import { run } from './process.ts'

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
    const got = (await run('sh', ['-c', `${command} --silent --noproxy '*'`])).split(/\r?\n/)
    const named = (line) => line.replace(/^[\w-]+:/, (name) => name.toLowerCase())
    expect(got.at(-1)).toBe(shown.at(-1))
    expect(got.map(named)).toEqual(expect.arrayContaining(shown.map(named)))
  }
}
