import type { Endpoint } from './endpoint.ts'
import { noProgress } from './error.ts'
import type { Fetched } from './page.ts'

/** Sends the caller's own `Range`, if there is one, and makes up for a proxy that drops it. */
export async function firstPage(endpoint: Endpoint): Promise<Fetched> {
  const { range } = endpoint
  const [, unit = '', from, to] = /^(?:([^\s=]+)\s*=)?\s*(\d*)\s*-\s*(\d*)$/.exec(range ?? '') ?? []
  if (from && (!to || Number(to) >= Number(from))) {
    endpoint.unit = unit
    return endpoint.at(Number(from), to ? Number(to) - Number(from) + 1 : undefined)
  }
  const page = await endpoint.get(endpoint.url, range)
  endpoint.learnUnit(page)
  const suffix = from ? 0 : Number(to)
  if (!suffix || page.response.status !== 200 || page.items.length === 0) return page
  if (page.total === undefined)
    throw noProgress('the Range was ignored, and there is no total to count back from', page.response)
  const offset = Math.max(0, page.total - suffix)
  return page.offset === offset ? page : endpoint.at(offset, suffix)
}
