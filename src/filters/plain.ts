import type { Clause } from '../contract/clause.ts'
import type { Endpoint, Vocabulary } from './clause.ts'
import { search } from './clause.ts'
import { declaredName, dotted, endsInOperator, readNamedParam } from './named.ts'
import type { Sent } from './sent.ts'
import { textsOf } from './sent.ts'

/** Reads a field's name alone, or with an operator after one of these separators. */
function named(separator: RegExp): Vocabulary {
  return (sent: Sent, endpoint: Endpoint): Clause | undefined => {
    const name = dotted(sent.name.trim())
    const declared = declaredName(name, endpoint)
    if (declared?.operator !== undefined && !separator.test(name.slice(declared.field.length)))
      return undefined
    if (declared || endsInOperator(name) || endpoint.isSortable(name))
      return readNamedParam(name, sent, endpoint)
    const isSearch = sent.key === 'q' || (sent.key === 'search' && endpoint.canSearch)
    return isSearch ? textsOf(sent).flatMap(search) : undefined
  }
}

/** `country=NO`, `id=1&id=2`, `id[gte]=5`, `id__gte=5` and `q=osl`. */
export const plain: Vocabulary = /* @__PURE__ */ named(/^(?:\.|__)/)

/** `country=NO`, `id=1&id=2`, `id_gte=5`, `id:gte=5`, `name_like=osl` and `q=osl`. */
export const jsonServer: Vocabulary = /* @__PURE__ */ named(/^(?::|_(?!_))/)
