// SQLSTATEs: text that is not of the type, out of range or badly encoded; no operator for the types.
const BAD_VALUE = /^(?:22P0[25]|2200[3789]|2202[13]|22015|42883)$/

interface Failure {
  code?: string
  message?: string
  /** As in `unnamed portal parameter $2 = '...'`, in the server's language. */
  where?: string
  cause?: Failure
}

/** ORMs wrap the driver's error. */
function failureOf(error: unknown): Failure {
  const failure = (error ?? {}) as Failure
  return failure.code ? failure : (failure.cause ?? {})
}

export const rejectsValue = (error: unknown): boolean => BAD_VALUE.test(failureOf(error).code ?? '')

export function rejectedParam(error: unknown, params: readonly unknown[]): number {
  const { where = '', message = '' } = failureOf(error)
  const [, position] = /\$(\d+)(?: = '.*')?$/s.exec(where) ?? []
  return position ? Number(position) : params.findIndex((param) => message.includes(`"${param}"`)) + 1
}
