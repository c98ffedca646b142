import type { Format } from '../contract/format.ts'
import { JSON_FORMAT } from '../core/response/json-format.ts'

const NAME = /^(?!xml)[a-z_][\w.-]*$/i
// XML 1.0 has no way to write these, not even as character references.
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu

/** White space is escaped too, since parsers normalise it. */
function escapeText(text: string): string {
  return text.replace(FORBIDDEN, '\ufffd').replace(/[&<>"\t\n\r]/g, (char) => `&#${char.charCodeAt(0)};`)
}

function content(value: unknown): string {
  if (typeof value !== 'object') return escapeText(`${value}`)
  if (Array.isArray(value)) return value.map((item) => element('item', item)).join('')
  return Object.entries(value as object)
    .map(([key, member]) => element(key, member))
    .join('')
}

function element(key: string, value: unknown): string {
  const name = NAME.test(key) ? key : 'entry'
  const start = name === key ? name : `entry key="${escapeText(key)}"`
  return value === null ? `<${start} nil="true"/>` : `<${start}>${content(value)}</${name}>`
}

/**
 * The JSON body as XML, for clients that prefer it. A browser's address bar is such a client. Errors are always JSON.
 *
 * The root is `<items>` for an array and `<page>` for an object, and an array's members are `<item>`. A key that is
 * no plain ASCII name becomes `<entry key="…">`, null becomes `nil="true"`, and a character that XML forbids becomes
 * U+FFFD.
 *
 * @example
 * withPagination(handler, { formats: [xml()] })
 */
export function xml(): Format {
  return {
    types: ['application/xml', 'text/xml'],
    write(body: unknown): string {
      // Through JSON, so that dates, bigints and `toJSON` mean the same in both formats.
      const data: unknown = JSON.parse(JSON_FORMAT.write(body))
      return `<?xml version="1.0" encoding="UTF-8"?>${element(Array.isArray(data) ? 'items' : 'page', data)}`
    },
  }
}
