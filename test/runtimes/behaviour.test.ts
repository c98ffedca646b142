import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { cases } from './cases.ts'
import { dialectCases } from './dialect-cases.ts'
import { runtimes } from './launch.ts'

describe.each(Object.keys(runtimes))('%s', (name) => {
  let server: { url: string; close(): Promise<void> }
  beforeAll(async () => {
    server = await runtimes[name]()
  })
  afterAll(() => server?.close())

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
