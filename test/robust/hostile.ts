// Requests of a given size that aim at the parsers, each with the status that it gets at its largest.
import { dataTables, defaultDialects, jsonApi, tabulator } from 'with-pagination/dialects'
import { xml } from 'with-pagination/formats'
import { numbers } from '../support/http.ts'

export const app = numbers(11, {
  dialects: [...defaultDialects, jsonApi(), dataTables(), tabulator()],
  formats: [xml()],
  sortable: ['id'],
  etag: true,
  cors: { origin: '*' },
  longPoll: true,
})

const fill = (piece, size) => piece.repeat(Math.floor(size / piece.length))
const inUrl =
  (start, piece, end = '') =>
  (share) =>
    new Request(`http://api.test${start}${fill(piece, 16_300 * share)}${end}`)
const inHeader =
  (name, start, piece, init = {}) =>
  (share) =>
    new Request('http://api.test/', {
      ...init,
      headers: { ...init.headers, [name]: `${start}${fill(piece, 131_072 * share)}x` },
    })

export const hostile = {
  'thousands of parameters': [inUrl('/?', 'a=1&'), 200],
  'parameters with no value': [inUrl('/?', 'a&'), 200],
  'one size, repeated': [inUrl('/?', 'limit=2&'), 200],
  'broken escapes': [inUrl('/?', '%=%&'), 200],
  'characters that links escape': [inUrl('/?q=', 'a;'), 200],
  'a long path': [inUrl('/', '$count/x'), 200],
  'a long number': [inUrl('/?offset=', '9'), 400],
  'a long cursor': [inUrl('/?cursor=', 'a'), 400],
  'a long sort': [inUrl('/?sort=', 'id,'), 400],
  'spaces in a react-admin range': [inUrl('/?range=[', '+'), 400],
  'many columns of DataTables': [inUrl('/?draw=1&', 'columns[0][data]=id&'), 200],
  'a deep filter of Tabulator': [inUrl('/?page=1&size=1&filter', '[0]', '=1'), 400],
  'a URL over the limit': [inUrl(`/?${'a'.repeat(100)}`, 'a=1&'), 414],
  'many ranges': [inHeader('range', 'items=', '0-1,'), 400],
  'spaces in a Range': [inHeader('range', 'items=1', ' '), 400],
  'many page numbers': [inHeader('x-pageno', '', '1,'), 400],
  'many preferences': [inHeader('prefer', '', 'a=1,'), 200],
  'an open quote in Prefer': [inHeader('prefer', 'a="', '\\"'), 200],
  'many media types': [inHeader('accept', '', 'a/b;q=1,'), 200],
  'parameters of one media type': [inHeader('accept', '*/*', '; '), 200],
  'many entity tags': [inHeader('if-none-match', '', '"a", '), 200],
  'a long preflight': [
    inHeader('access-control-request-headers', '', 'a', {
      method: 'OPTIONS',
      headers: { 'access-control-request-method': 'GET' },
    }),
    204,
  ],
}
