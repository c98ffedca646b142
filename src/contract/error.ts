import { show } from './show.ts'

/**
 * A client's mistake. Thrown by a dialect, a source or a handler, it is answered as problem+json. Its status is 400
 * unless you give another.
 *
 * @example
 * withPagination((request, page) => {
 *   if (page.cursor) throw new PaginationError('invalid_cursor', 'Ask by offset.')
 *   return fromArray(posts, page)
 * })
 */
export class PaginationError extends Error {
  override readonly name = 'PaginationError'
  /** Stable, for programs. */
  readonly code: string
  /** For people: the parameter and the fix. The client sees it. */
  readonly detail: string
  readonly status: number
  readonly headers: Record<string, string | undefined>

  constructor(
    code: string,
    detail: string,
    init: { status?: number; headers?: Record<string, string | undefined> } = {},
  ) {
    super(detail)
    this.code = code
    this.detail = detail
    this.status = init.status ?? 400
    this.headers = init.headers ?? {}
  }
}

export function invalid(
  name: string,
  rule: string,
  value: unknown,
  code = 'invalid_parameter',
): PaginationError {
  return new PaginationError(code, `${name} must be ${rule}, got ${show(value)}.`)
}

export const noCursors = (cursor: string, name = 'cursor'): PaginationError =>
  invalid(name, 'left out: this collection pages by offset', cursor, 'invalid_cursor')

export function conflict(one: string, other: string): PaginationError {
  const subject = one === other ? `The values of ${one}` : `${one} and ${other}`
  return new PaginationError('conflicting_parameters', `${subject} disagree. Send only one.`)
}
