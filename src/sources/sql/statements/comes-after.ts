import type { Sort } from '../../../contract/page.ts'
import { inDirection, nullsOf } from '../../keyset/order.ts'
import type { Position } from '../../keyset/position.ts'
import type { Query, Statement } from './fragments.ts'
import { captureNames, equals, isAfter, orderBy, select, TOTAL } from './fragments.ts'
import type { Values } from './with-values.ts'
import { withValues } from './with-values.ts'

/** The rows after a position, as one condition. Where no index has their order, each arm would read them all. */
export function comesAfter(
  query: Query,
  terms: readonly Sort[],
  values: Values,
  inclusive: boolean | undefined,
): string {
  const condition = terms.reduceRight(
    (rest, term, at) => {
      const [name, value] = [query.engine.spelling.column(term.field), values[at]]
      const nullsFollow = nullsOf(term, query.engine) === 'last'
      const tied = `${equals(query, term, value)} AND (${rest})`
      if (!value && !nullsFollow) return `${name} IS NOT NULL OR ${tied}`
      // No row passes `< NULL`. Without it, a database that seeks by this would read all the NULLs and sort them.
      if (!value) return query.engine.seeksByOr ? `${name} < NULL OR ${tied}` : tied
      return `${isAfter(query, term, value)} OR ${nullsFollow ? `${equals(query, term, undefined)} OR ` : ''}${tied}`
    },
    inclusive ? '1 = 1' : '1 = 0',
  )
  return `(${condition})`
}

/** Every row, in the position's direction. In place of a total, those after the position have 1. */
export function markAfter(query: Query, { values, backwards, inclusive }: Position): Statement {
  const terms = inDirection(query.terms, backwards)
  const statement = withValues(query, terms, values, (bound) => {
    const mark = `, CASE WHEN ${comesAfter(query, terms, bound, inclusive)} THEN 1 ELSE 0 END AS ${TOTAL}`
    return ` ${select(query, mark)} ${orderBy(query.engine, terms)}`
  })
  return { ...statement, helpers: [...captureNames(query), TOTAL], order: terms }
}
