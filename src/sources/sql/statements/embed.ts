import { demand } from '../../../contract/demand.ts'
import type { Engine } from '../engines/engine.ts'
import type { Bind } from '../engines/spelling.ts'
import type { Statement } from './fragments.ts'
import { replaceTokens } from './scan.ts'

/**
 * A statement's text as a part of another, which binds its parameters anew. `name` is for the error, since a
 * placeholder without a value would take one that is meant for another.
 */
export function embed(name: string, { sql, params }: Statement, engine: Engine, bind: Bind): string {
  const placeholder = engine.reusesParams ? /^\$\d+$/ : /^\?\d*$/
  let highest = 0
  function rebind(token: string): string {
    if (!placeholder.test(token)) return token
    const position = Number(token.slice(1)) || highest + 1
    highest = Math.max(highest, position)
    return bind(params[position - 1])
  }
  const text = replaceTokens(sql, rebind, engine.spelling.token)
  demand(highest === params.length, `the params of ${name}`, 'one for each of its placeholders', params)
  return text
}
