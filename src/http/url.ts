/** The parts of a request's URL. It is already normalised, and `new URL` would cost more than all else here. */
export function splitUrl(href: string): { endpoint: string; path: string; query: string } {
  const hash = href.indexOf('#')
  const url = hash < 0 ? href : href.slice(0, hash)
  const mark = url.indexOf('?')
  const endpoint = mark < 0 ? url : url.slice(0, mark)
  // Some servers give a path alone.
  const pathStart = endpoint.startsWith('/') ? 0 : endpoint.indexOf('/', endpoint.indexOf('//') + 2)
  return {
    endpoint,
    path: pathStart < 0 ? '' : endpoint.slice(pathStart),
    query: url.slice(endpoint.length + 1),
  }
}
