// Requests of a given size that aim at the parsers, each with the status that it gets at its largest.
import { dataTables, defaultDialects, jsonApi, tabulator } from 'with-pagination/dialects'
import { filters } from 'with-pagination/filters'
import { xml } from 'with-pagination/formats'
import { numbers } from '../support/http.ts'

const options = {
  dialects: [...defaultDialects, jsonApi(), dataTables(), tabulator()],
  formats: [xml()],
  sortable: ['id'],
  etag: true,
  cors: { origin: '*' },
  longPoll: true,
}
const fields = { id: 'number', name: 'string', at: 'date', ok: 'boolean', 'author.name': 'string' }

export const app = numbers(11, options)

const filtering = numbers(11, {
  ...options,
  filters: filters(fields, { search: ['name', 'author.name'], logic: true }),
})

const fill = (piece, size) => piece.repeat(Math.floor(size / piece.length))

/** `piece` is repeated until the URL is full. A `#` in it becomes a number that is new each time. */
const inUrl =
  (start, piece, end = '') =>
  (share) => {
    let middle = ''
    for (let at = 0; ; at++) {
      const next = piece.replaceAll('#', `${at}`)
      if (middle.length + next.length > (16_360 - start.length - end.length) * share) break
      middle += next
    }
    return new Request(`http://api.test${start}${middle}${end}`)
  }
const inHeader =
  (name, start, piece, init = {}) =>
  (share) =>
    new Request('http://api.test/', {
      ...init,
      headers: { ...init.headers, [name]: `${start}${fill(piece, 131_072 * share)}x` },
    })

const hostile = {
  'thousands of parameters': [inUrl('/?', 'a=1&'), 200],
  'parameters with no value': [inUrl('/?', 'a&'), 200],
  'one size, repeated': [inUrl('/?', 'limit=2&'), 200],
  'broken escapes': [inUrl('/?', '%=%&'), 200],
  'broken escapes with no value': [inUrl('/?sort=id&', '%&'), 200],
  'names that are a space': [inUrl('/?', '+&'), 200],
  'characters that links escape': [inUrl('/?q=', 'a;'), 200],
  'a long path': [inUrl('/', '$count/x'), 200],
  'a long number': [inUrl('/?offset=', '9'), 400],
  'a long cursor': [inUrl('/?cursor=', 'a'), 400],
  'a long sort': [inUrl('/?sort=', 'id,'), 400],
  'many sorts of commas': [inUrl('/?', `sort=${','.repeat(255)}&`), 400],
  'one sort, repeated': [inUrl('/?', 'sort=id&dir=asc&'), 200],
  'many fields to sort by': [inUrl('/?', 'sort=#&'), 400],
  'quotes round a cursor': [inUrl('/?', `cursor=${'%22'.repeat(240)}a${'%22'.repeat(240)}&`), 400],
  'spaces in a react-admin range': [inUrl('/?range=[', '+'), 400],
  'many columns of DataTables': [inUrl('/?draw=1&', 'columns[0][data]=id&'), 200],
  'a deep filter of Tabulator': [inUrl('/?page=1&size=1&filter', '[0]', '=1'), 400],
  'a URL over the limit': [(share) => new Request(`http://api.test/?${fill('a=1&', 16_400 * share)}`), 414],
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

const quoted = (text) => text.replaceAll('"', '%22')

/** The same for `filtering`. */
const hostileFilters = {
  'plain: many values': [inUrl('/?', 'id=1&'), 200],
  'plain: broken escapes': [inUrl('/?sort=id&', '%&'), 200],
  'plain: names that are a space': [inUrl('/?', '+&'), 200],
  'plain: too many names': [inUrl('/?', '#&'), 400],
  'plain: names of underscores': [inUrl('/?', `${'_'.repeat(195)}#=1&`), 200],
  'plain: numbers of many digits': [inUrl('/?', `id_ne=1.${'0'.repeat(990)}#1&`), 200],
  'plain: a long list of dates': [inUrl('/?', 'at[]=2026-01-01&'), 200],
  'plain: long searches': [inUrl('/?', `q=${'ab'.repeat(490)}#&`), 200],
  "other servers: names like a field's": [inUrl('/?', 'idAaAa_.aA_#=1&a&'), 200],
  'other servers: values like a filter': [inUrl('/?', 'qAa_#=aA:aA.aA&a&'), 200],
  'react-admin: members under a long name': [
    inUrl(quoted(`/?filter={"${'a.'.repeat(14)}":{`), quoted('"#":1,'), quoted('"a":1}}')),
    400,
  ],
  'react-admin: a long list': [inUrl(quoted('/?filter={"id_gt":['), '#,', '1]}'), 400],
  'JSON:API: many choices': [inUrl('/?', 'filter[$or][#][id]=1&'), 200],
  'PostgREST: a list of commas': [inUrl('/?or=(id.in.(', ',', '))'), 400],
  'PostgREST: many patterns': [inUrl('/?or=(', 'a.like.a,', 'id.eq.1)'), 400],
  'PostgREST: a long pattern': [inUrl('/?name=ilike.', '_'), 400],
  'PostgREST: nested negations': [
    inUrl(`/?or=(${'not.or('.repeat(14)}`, 'a.eq.,', `a.eq.${')'.repeat(15)}`),
    400,
  ],
  'PostgREST: a long array': [inUrl('/?tags=cs.{', '#,', '0}'), 400],
  'PostgREST: an array with a quote that never closes': [inUrl('/?tags=ov.{a', '+', '%22}'), 400],
  'PostgREST: an array of spaces': [inUrl('/?tags=ov.{a,', '+', ',}'), 400],
  'OData: nested lambdas': [
    inUrl(`/?$filter=${'tags/all(t:'.repeat(14)}`, 't+ne+1+and+', `ok${')'.repeat(14)}`),
    400,
  ],
  'OData: nested negations': [inUrl(`/?$filter=${'not+'.repeat(14)}(`, 'ok+and+', 'ok)'), 400],
  'OData: many choices': [inUrl(`/?$filter=${'('.repeat(15)}`, 'ok+or+', `ok${')'.repeat(15)}`), 400],
  'OData: a negated search': [inUrl(`/?$search=${'NOT+'.repeat(14)}(`, 'a+', 'a)'), 400],
  'OData: many negations': [inUrl('/?$search=', 'NOT+a+', 'a'), 400],
  'OData: quotes that never close': [inUrl('/?$search=', '%22\\'), 400],
  'DataTables: many searches': [inUrl('/?draw=1&', 'search[fixed][#][term]=a&'), 200],
  'DataTables: many columns that are not searched': [
    inUrl('/?draw=1&search[value]=a&', 'columns[#][data]=c#&columns[#][searchable]=false&'),
    200,
  ],
  'DataTables: many choices in a pattern': [
    inUrl(
      '/?draw=1&columns[0][data]=id&columns[0][search][regex]=true&columns[0][search][value]=^(',
      '1|',
      '1)$',
    ),
    200,
  ],
  'DataTables: a search of slashes': [inUrl('/?draw=1&search[value]=', '/g', '.'), 200],
  'a list of spaces and commas': [inUrl('/?id[in]=', ',+', '1'), 200],
  'entries whose quotes never close': [inUrl('/?name[in]=', '%E2%80%9C+,'), 200],
  'an entry of apostrophes': [inUrl('/?name[in]=', '%27+x'), 400],
  'entries in quotes': [inUrl('/?name[in]=', '%22#%22,'), 400],
  'accents of their own': [inUrl('/?name[in]=', '#%CC%88,'), 400],
  'Tabulator: a long list': [
    inUrl('/?page=1&size=1&filter[0][type]=in&filter[0][field]=id&', 'filter[0][value][#]=#&'),
    200,
  ],
}

export const allHostile = [
  ...Object.entries(hostile).map(([name, [make, status]]) => ({ name, make, status, app })),
  ...Object.entries(hostileFilters).map(([name, [make, status]]) => ({ name, make, status, app: filtering })),
]
