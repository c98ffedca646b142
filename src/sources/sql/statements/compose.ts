import type { Engine } from '../engines/engine.ts'
import type { Bind } from '../engines/spelling.ts'
import type { Statement } from './fragments.ts'
import { marks } from './marks.ts'

/** A statement whose parts can be written in any order. */
export function compose({ spelling }: Engine, write: (bind: Bind) => string): Statement {
  const { mark, fill } = marks<unknown>()
  const params: unknown[] = []
  const sql = fill(write(mark), (value) => spelling.placeholder(params.push(value)))
  return { sql, params }
}
