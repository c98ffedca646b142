/** A proxy that removes a request header, a response header, or both. */
export const dropping = (app, requestHeader, responseHeader?) => async (request) => {
  const headers = [...request.headers].filter(([name]) => name !== requestHeader)
  const response = await app(new Request(request.url, { headers, signal: request.signal }))
  if (responseHeader) response.headers.delete(responseHeader)
  return response
}
