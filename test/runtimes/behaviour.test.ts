import { afterAll, describe, expect, test } from 'vitest'
import { cases } from './cases.ts'
import { dialectCases } from './dialect-cases.ts'
import { runtimes } from './launch.ts'

const names = Object.keys(runtimes)
const servers = Object.fromEntries(
  await Promise.all(names.map(async (name) => [name, await runtimes[name]()])),
)
afterAll(() => Promise.all(names.map((name) => servers[name].close())))

// These take eight seconds, so they are sent first and checked last.
const waits = names.map((name) => [
  name,
  fetch(`${servers[name].url}/quiet`, { headers: { range: 'items=2-' } })
    .then(async (response) => [response.status, (await response.json()).detail])
    .catch(String),
])

describe.each(names)('%s', (name) => {
  const server = servers[name]

  for (const [path, headers, expected, init] of [...cases, ...dialectCases]) {
    test(`${init?.method ?? 'GET'} ${path} ${JSON.stringify(headers)}`.slice(0, 120), async () => {
      const response = await fetch(server.url + path, { headers, ...init })
      const neutral = (text) => text?.replaceAll(server.url, 'ORIGIN') ?? null
      const text = neutral(await response.text())
      expect(response.status).toBe(expected.status)
      for (const [header, value] of Object.entries(expected.headers)) {
        const wanted = value instanceof RegExp ? expect.stringMatching(value) : value
        expect(neutral(response.headers.get(header)), header).toEqual(wanted)
      }
      if (expected.problem) {
        const { code, detail } = expected.problem
        expect(JSON.parse(text)).toMatchObject({
          status: expected.status,
          code,
          detail: expect.stringMatching(detail),
        })
      } else if (typeof expected.body === 'string') expect(text).toBe(expected.body)
      else expect(text ? JSON.parse(text) : undefined).toEqual(expected.body)
    })
  }
})

// Bun would drop the connection if the default wait passed its 10 idle seconds.
test.each(waits)('%s answers a whole default wait', async (_, answer) => {
  expect(await answer).toEqual([416, 'Range holds no items yet. Ask again.'])
})
