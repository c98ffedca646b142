import { agree } from '../contract/agree.ts'
import type { Ask, Dialect, Input, Outcome, Reply, Target } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'
import { named } from './named.ts'

/**
 * `?_start=10&_end=20`, exclusive, and `?_page=2&_limit=10` or `_per_page`: json-server, refine and react-admin. The
 * body is always a bare array. These clients would skip rows after a page that was cut, so `_start` and `_end` for
 * more than `maxLimit` get a 400.
 *
 * @example
 * withPagination(handler, { dialects: [jsonServer()] })
 */
export function jsonServer(): Dialect {
  const query = named({ offset: ['_start'], limit: ['_limit', '_per_page'], page: ['_page'] }, 1)
  return {
    params: [...query.params, '_end'],

    readQuery(input: Input): Ask | undefined {
      const ask = query.readQuery(input)
      const end = input.integer(['_end'])
      // These clients step by their own page size, so a cut page would lose rows in silence.
      if (!end) return ask && { ...ask, strict: !!ask.offset }
      const offset = ask?.offset ?? { name: end.name, value: 0 }
      if (end.value < offset.value) throw invalid(end.name, 'at least _start', end.value)
      const limit = agree({ name: end.name, value: end.value - offset.value }, ask?.limit)
      return { ...ask, offset, limit, strict: true }
    },

    link(target: Target, outcome: Outcome, input: Input): string | null | undefined {
      const { offset, limit } = target
      const byEnd = offset !== undefined && outcome.ask.limit?.name === '_end'
      return byEnd ? `_start=${offset}&_end=${offset + limit}` : query.link(target, outcome, input)
    },

    // They cannot read an envelope.
    write: ({ items }: Outcome): Reply => ({ body: items }),
  }
}
