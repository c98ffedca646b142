import type { Clause, Endpoint, Sent } from './clause.ts'
import { search, textsOf } from './clause.ts'
import { declaredName, dotted, endsInOperator, readNamedParam } from './named.ts'

/** `country=NO`, `id=1&id=2`, `id[gte]=5` and `q=osl`, and json-server's `id_gte=5` and `name_like=osl`. */
export function plain(sent: Sent, endpoint: Endpoint): Clause | undefined {
  const name = dotted(sent.name.trim())
  if (declaredName(name, endpoint) || endsInOperator(name) || endpoint.isSortable(name)) {
    return readNamedParam(name, sent, endpoint)
  }
  const isSearch = sent.key === 'q' || (sent.key === 'search' && endpoint.canSearch)
  return isSearch ? textsOf(sent).flatMap(search) : undefined
}
