/** A client's mistake. Thrown by a dialect, a source or a handler, it is answered as problem+json. */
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

/** Shows a value in a message, at a bounded length. */
function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)
  return Object(value) === value ? Object.prototype.toString.call(value) : String(value)
}

/** Reports a programmer's mistake, unless `ok`. */
export function demand(ok: unknown, name: string, rule: string, value: unknown): asserts ok {
  if (!ok) throw new TypeError(`with-pagination: ${name} must be ${rule}, got ${show(value)}`)
}

export function demandInteger(name: string, value: unknown, least: number): asserts value is number {
  if (!Number.isSafeInteger(value) || (value as number) < least) {
    demand(false, name, `an integer of ${least} or more`, value)
  }
}

export function demandBooleans(flags: Record<string, unknown>): void {
  for (const name in flags) demand(typeof flags[name] === 'boolean', name, 'a boolean', flags[name])
}

/** Catches a misspelt option, which would otherwise be ignored. */
export function demandNoOthers(name: string, others: object): void {
  for (const key in others) demand(false, `each key of ${name}`, 'a known option', key)
}

export function invalid(
  name: string,
  rule: string,
  value: unknown,
  code = 'invalid_parameter',
): PaginationError {
  return new PaginationError(code, `${name} must be ${rule}, got ${show(value)}.`)
}

export const noCursors = (cursor: string): PaginationError =>
  invalid('cursor', 'left out: this collection pages by offset', cursor, 'invalid_cursor')

export function conflict(one: string, other: string): PaginationError {
  const subject = one === other ? `The values of ${one}` : `${one} and ${other}`
  return new PaginationError('conflicting_parameters', `${subject} disagree. Send only one.`)
}
