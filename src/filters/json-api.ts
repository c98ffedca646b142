import type { Clause } from '../contract/clause.ts'
import { invalidFilter } from '../contract/filter.ts'
import { show } from '../contract/show.ts'
import type { Endpoint } from './clause.ts'
import { search } from './clause.ts'
import { dotted, readNamedParam } from './named.ts'
import { readObject } from './react-admin.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

type Nested = Record<string, unknown>

/** The object that parameters such as `filters[$or][0][id]` were made from. */
function toObject(parts: readonly Sent[]): Nested {
  const root: Nested = Object.create(null)
  for (const { name, values, listed } of parts) {
    const keys = dotted(name).split('.').slice(1)
    let holder = root
    for (const [at, key] of keys.entries()) {
      const isLast = at === keys.length - 1
      if (values.includes(null) || (key in holder && (isLast || Object.getPrototypeOf(holder[key]))))
        throw invalidFilter(`${show(name)} needs a value of its own.`)
      if (isLast) holder[key] = listed || values.length > 1 ? values : values[0]
      else holder[key] ??= Object.create(null)
      holder = holder[key] as Nested
    }
  }
  return root
}

/** `filter[country]=NO` and `filter[id][gte]=5`. Strapi's `filters[…]` and LoopBack's `where[…]` read the same. */
export function jsonApi(sent: Sent, endpoint: Endpoint): Clause | undefined {
  if (sent.parts) return readObject('', toObject(sent.parts), endpoint, 1)
  const [, name] = /^(?:filters?|where)\.(.*)/is.exec(dotted(sent.name.trim())) ?? []
  if (name === undefined) return undefined
  // nestjs-paginate puts its operator in the value, as in `filter.city=$eq:Rome`.
  const operator = textsOf(sent).find((text) => /^\$[a-z]+(?::|$)/.test(text))
  if (operator && !sent.name.includes('['))
    throw invalidFilter(
      `${show(operator)} starts with an operator. Put it in the name, as in ${show(`filter[${name}][eq]`)}.`,
    )
  const isSearch = /^(?:q|search)$/.test(name) && !endpoint.fieldOf(name)
  return isSearch ? textsOf(sent).flatMap(search) : readNamedParam(name, sent, endpoint)
}
