import { JSDOM } from 'jsdom'
import { expect, test } from 'vitest'
import { withPagination } from 'with-pagination'
import { xml } from 'with-pagination/formats'
import { get, numbers } from '../support/http.ts'

// jsdom throws on XML that is not well formed.
async function parse(app, url = '/') {
  const text = await (await get(app, url, { accept: 'application/xml' })).text()
  return new JSDOM(text, { contentType: 'application/xml' }).window.document
}
const serving = (items) => withPagination(() => ({ items }), { formats: [xml()] })

test.each(['', '1st', 'a b', 'a:b', 'xmlns', '<x>', '"&amp;\'', ']]>', 'größe 😀', '\t\r\n', '__proto__'])(
  'the key and value %j survive',
  async (text) => {
    const member = (await parse(serving([{ [text]: text }]))).querySelector('item > *')
    expect([member.getAttribute('key') ?? member.tagName, member.textContent]).toEqual([text, text])
  },
)

test('characters that XML cannot hold are replaced', async () => {
  const document = await parse(serving([{ '\0': 'a\x08\ud800\uffffb' }]))
  expect(document.querySelector('entry[key="\ufffd"]').textContent).toBe('a\ufffd\ufffd\ufffdb')
})

test('values mean what they mean in JSON', () => {
  expect(xml().write([{ at: new Date(0), big: 1n, none: null, skipped: undefined, list: [true] }])).toContain(
    '<item><at>1970-01-01T00:00:00.000Z</at><big>1</big><none nil="true"/><list><item>true</item></list></item>',
  )
})

test('counts and envelopes survive', async () => {
  const app = numbers(5, { formats: [xml()], envelope: true })
  const envelope = await parse(app, '/?limit=2')
  expect(envelope.querySelector('total').textContent).toBe('5')
  expect(envelope.querySelector('links > next').textContent).toBe('http://api.test/?offset=2&limit=2')
  expect((await parse(app, '/?$count=true')).querySelector('[key="@odata.count"]').textContent).toBe('5')
})

test("a user's own format is negotiated too", async () => {
  const app = numbers(3, { formats: [xml(), { types: ['text/csv'], write: (rows) => rows.join('\n') }] })
  const response = await get(app, '/', { accept: 'text/csv' })
  expect([response.headers.get('content-type'), await response.text()]).toEqual([
    'text/csv; charset=utf-8',
    '0\n1\n2',
  ])
})
