import { byId, element } from './dom.ts'

const PAGING = /^(?:range|content-range|x-total-count|link|odata-version)$/

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`

/** The paging headers come first and stand out. */
function showMessage(id: string, start: string, headers: Headers): void {
  const lines = [...headers]
    .sort(([one], [other]) => Number(PAGING.test(other)) - Number(PAGING.test(one)))
    .map(([name, value]) => {
      const line = element('span', element('b', `${name}: `), value.replaceAll(', <', ',\n<'))
      line.classList.toggle('paging', PAGING.test(name))
      return line
    })
  byId(id).replaceChildren(element('strong', start), ...lines)
}

/** A `fetch` that shows what it sends and gets. */
export async function fetchAndShow(url: string, init: RequestInit): Promise<Response> {
  // Past the browser's cache, which would show a 304 as the response that it had stored.
  const response = await fetch(url, { ...init, cache: 'no-store' })
  const headers = new Headers(init.headers)
  const { pathname, search } = new URL(url)
  showMessage('request', `GET ${pathname}${search}`, headers)
  showMessage('response', `${response.status} ${response.statusText}`, response.headers)
  const flags = [...headers].map(([name, value]) => `-H ${quote(`${name}: ${value}`)}`)
  byId('curl').textContent = ['curl -i', ...flags, quote(url)].join(' ')
  return response
}
