import { PaginationError } from '../../contract/error.ts'
import { show } from '../../contract/show.ts'
import type { RequestInput } from './input.ts'

/** Refuses a parameter that nothing reads: the client would take the rows for an answer to it. */
export function checkParams({ unread, settings }: RequestInput): void {
  const { allowParams, params, sortable, filters, idleParams } = settings
  if (!allowParams) return
  for (const { name, key, value } of unread ?? []) {
    // To the letter, because that is how the handler's `searchParams` will look for it.
    if (allowParams.includes(name) || params.has(key) || idleParams.test(`${key}=${value}`)) continue
    const accepted = [
      ...allowParams,
      ...Object.keys(filters?.fields ?? {}),
      ...(sortable ? ['sort'] : []),
      ...params,
    ].join(', ')
    throw new PaginationError('unknown_parameter', `${show(name)} is unknown. Accepted: ${accepted}.`)
  }
}
