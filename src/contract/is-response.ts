/** By shape, since a Node server or a `fetch` package may bring a `Response` class of its own. */
export function isResponse(value: unknown): value is Response {
  return typeof (value as Response | undefined)?.arrayBuffer === 'function' && 'status' in (value as object)
}
