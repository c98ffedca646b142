import type { Format } from '../../contract/format.ts'

export const JSON_FORMAT: Format = {
  types: ['application/json'],
  write(body: unknown): string {
    try {
      return JSON.stringify(body)
    } catch {
      // A replacer slows every value down, so it is used only once a bigint has been met.
      return JSON.stringify(body, (_key, value) => (typeof value === 'bigint' ? `${value}` : value))
    }
  },
}
