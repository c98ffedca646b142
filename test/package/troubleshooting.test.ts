import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { allTexts, codes, messages } from './messages.ts'

const page = readFileSync('docs/troubleshooting.md', 'utf8')
const spans = [...page.matchAll(/`([^`]+)`/g)].map(([, text]) => text)

/** The spans that quote a message, and not an option or some code. */
const quotes = spans.filter((text) => / [a-z]{2}/.test(text) && !/=>|: (?:'|count)/.test(text))

const isIn = (message, quote) =>
  new RegExp(quote.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replaceAll('…', '.*')).test(message)

test('each error and warning can be found by its text', () => {
  expect(messages.length).toBeGreaterThan(250)
  const ownWords = (message) => message.replace(/must be(?: a)?|, got|\bor\b|^Range|\W/g, '')
  const missing = messages.filter(
    (message) => ownWords(message) && !quotes.some((quote) => isIn(message, quote)),
  )
  // `openapi` makes this one up, to see the body of an error.
  expect([...new Set(missing)]).toEqual(['A sample.'])
})

test('each code is there', () => {
  expect(codes).toContain('too_costly')
  expect(codes.filter((code) => !spans.includes(code))).toEqual([])
})

test('each text that it quotes is in the source', () => {
  const texts = [...messages, ...allTexts]
  expect(quotes.filter((quote) => !texts.some((text) => isIn(text, quote)))).toEqual([])
})
