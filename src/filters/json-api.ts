import type { Clause, Endpoint, Sent } from './clause.ts'
import { search, textsOf } from './clause.ts'
import { dotted, readNamedParam } from './named.ts'

/** `filter[country]=NO` and `filter[id][gte]=5`. Strapi's `filters[…]` and LoopBack's `where[…]` read the same. */
export function jsonApi(sent: Sent, endpoint: Endpoint): Clause | undefined {
  const [, name] = /^(?:filters?|where)\.(.*)/is.exec(dotted(sent.name.trim())) ?? []
  if (name === undefined) return undefined
  const isSearch = /^(?:q|search)$/.test(name) && !endpoint.fieldOf(name)
  return isSearch ? textsOf(sent).flatMap(search) : readNamedParam(name, sent, endpoint)
}
