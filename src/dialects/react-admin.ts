import type { Ask, Dialect, Input, Outcome, Reply, Target } from '../contract/dialect.ts'
import { invalid } from '../contract/error.ts'

/**
 * `?range=[10,19]`, inclusive, from react-admin's simple REST provider. The body is always a bare array, and a range
 * of more than `maxLimit` gets a 400.
 *
 * @example
 * withPagination(handler, { dialects: [reactAdmin()] })
 */
export function reactAdmin(): Dialect {
  return {
    params: ['range'],

    readQuery(input: Input): Ask | undefined {
      const given = input.text(['range'])
      if (!given) return undefined
      const { name, value } = given
      const [, first, last] = /^\[\s*(\d{1,99})\s*,\s*(\d{1,99})\s*\]$/.exec(value) ?? []
      const size = Number(last) - Number(first) + 1
      if (!(size > 0)) throw invalid(name, '[first,last], like [0,24]', value)
      // It steps by its own page size, so a cut page would lose rows in silence.
      return { offset: { name, value: Number(first) }, limit: { name, value: size }, strict: true }
    },

    link: ({ offset, limit }: Target): string | undefined =>
      offset === undefined ? undefined : `range=%5B${offset}%2C${offset + limit - 1}%5D`,

    // It cannot read an envelope.
    write: ({ items }: Outcome): Reply => ({ body: items }),
  }
}
