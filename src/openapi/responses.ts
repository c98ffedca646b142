import type { Settings } from '../core/settings.ts'
import { inferSchema, type Known } from './infer-schema.ts'
import type { Sample } from './samples.ts'
import type { Header, ResponseDescription, Schema } from './types.ts'

const STATUSES: Record<number, string> = {
  200: 'A page of items.',
  206: 'The items that the Range header asked for.',
  304: 'The page still has the tag in If-None-Match.',
  404: 'The cursor names an item that is not in the list.',
  410: 'The cursor has expired. Start again without it.',
  412: 'A precondition in the headers does not hold.',
  414: 'The URL is too long.',
  416: 'The range holds no items.',
}

const HEADERS: Record<string, string> = {
  link: 'The URLs of the first, previous, next and last page, where they exist.',
  'x-total-count': 'The number of items in all, if it is known.',
  'content-range': 'The positions of the first and last item, and the total.',
}

const ETAG: Header = { description: 'A tag for If-None-Match.', schema: { type: 'string' } }

function describeHeaders(samples: readonly Sample[], { expose }: Settings): Record<string, Header> {
  const headers: Record<string, Header> = {}
  for (const name of expose.split(', ')) {
    const key = name.toLowerCase()
    const values = samples.flatMap((sample) => sample.headers[key] ?? [])
    if (values.length === 0 || key === 'accept-ranges') continue
    const type = values.every((value) => /^\d+$/.test(value)) ? 'integer' : 'string'
    headers[name] = { description: HEADERS[key] ?? 'A header about paging.', schema: { type } }
  }
  return headers
}

function describeContent(samples: readonly Sample[], known: Known): Record<string, { schema: Schema }> {
  const bodies = new Map<string, unknown[]>()
  for (const { headers, body } of samples) {
    const [type = ''] = `${headers['content-type']}`.split(';')
    bodies.set(type, [...(bodies.get(type) ?? []), JSON.parse(body as string)])
  }
  return Object.fromEntries(
    [...bodies].map(([type, values]) => [type, { schema: inferSchema(values, known) }]),
  )
}

export function describeResponses(
  samples: readonly Sample[],
  item: Schema,
  settings: Settings,
): Record<number, ResponseDescription> {
  const otherFormats = (settings.formats ?? []).slice(1).map(({ types }) => [types[0], { schema: {} }])
  const known: Known = { item, numbers: typeof settings.envelope === 'function' ? 'number' : 'integer' }
  const responses: Record<number, ResponseDescription> = {}
  for (const status of new Set(samples.map((sample) => sample.status))) {
    const own = samples.filter((sample) => sample.status === status)
    const isPage = status < 300
    const headers = { ...describeHeaders(own, settings), ...(isPage && settings.etag && { ETag: ETAG }) }
    responses[status] = {
      description: STATUSES[status] ?? 'The request cannot be answered. The body says why.',
      ...(Object.keys(headers).length > 0 && { headers }),
      content: { ...describeContent(own, known), ...(isPage && Object.fromEntries(otherFormats)) },
    }
  }
  if (settings.etag) responses[304] = { description: STATUSES[304] as string, headers: { ETag: ETAG } }
  return responses
}
