/**
 * The server refused a request, or answered in a way that cannot be followed.
 *
 * @example
 * await fetchPage(`${url}?limit=many`).catch((error) => {
 *   if (!(error instanceof PageError)) throw error
 *   console.log(error.status, error.code, error.detail)
 * })
 */
export class PageError extends Error {
  override readonly name = 'PageError'
  /** The server's own code; else `http_error`, `invalid_body`, `invalid_link`, `no_progress`, `rows_remain` or `total_unknown`. */
  readonly code: string
  readonly detail: string
  readonly status: number
  /** Its body has been read. */
  readonly response: Response

  constructor(code: string, detail: string, response: Response) {
    super(detail)
    this.code = code
    this.detail = detail
    this.status = response.status
    this.response = response
  }
}

export function noProgress(cause: string, response: Response): PageError {
  return new PageError('no_progress', `Paging makes no progress: ${cause}.`, response)
}
