import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Clause, Endpoint, Sent } from './clause.ts'
import { search, textsOf } from './clause.ts'
import { dotted, readNamedParam } from './named.ts'

/** `filter[country]=NO` and `filter[id][gte]=5`. Strapi's `filters[…]` and LoopBack's `where[…]` read the same. */
export function jsonApi(sent: Sent, endpoint: Endpoint): Clause | undefined {
  const [, name] = /^(?:filters?|where)\.(.*)/is.exec(dotted(sent.name.trim())) ?? []
  if (name === undefined) return undefined
  // nestjs-paginate puts its operator in the value, as in `filter.city=$eq:Rome`.
  const operator = textsOf(sent).find((text) => /^\$[a-z]+(?::|$)/.test(text))
  if (operator && !sent.name.includes('['))
    throw invalidFilter(
      `${show(operator)} starts with an operator. Put it in the name, as in filter[${name}][eq].`,
    )
  const isSearch = /^(?:q|search)$/.test(name) && !endpoint.fieldOf(name)
  return isSearch ? textsOf(sent).flatMap(search) : readNamedParam(name, sent, endpoint)
}
