import { noProgress } from './error.ts'
import { parseContentRange } from './headers.ts'
import { type Fetched, readPage } from './page.ts'
import { send } from './send.ts'

export interface ClientInit extends RequestInit {
  /** Replaces the global `fetch`, say with a service binding's. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
  /**
   * Gives the next page's URL, from a page's JSON and a copy of its URL. Null ends the walk. Undefined
   * leaves it to the server's links.
   */
  // biome-ignore lint/suspicious/noExplicitAny: the caller knows this server's body
  nextPage?: ((body: any, url: URL, response: Response) => string | URL | null | undefined) | undefined
}

/** One collection, and what has been learnt about how to ask it for a position. */
export class Endpoint {
  readonly url: string
  /** Sent with every request. */
  readonly headers: Headers
  /** The caller's own `Range`, which only the first request has. */
  readonly range: string | undefined
  /** Empty for a bare range. */
  unit = 'items'
  private readonly init: ClientInit
  private rangeArrives = true

  constructor(url: string | URL, init: ClientInit) {
    // This resolves a relative URL in a browser, and rejects a bad `init` before anything is retried.
    this.url = new Request(url, { ...init, signal: null }).url
    this.init = init
    this.headers = new Headers(init.headers)
    this.range = this.headers.get('range') ?? undefined
    this.headers.delete('range')
    if (!this.headers.has('accept')) this.headers.set('accept', 'application/json')
  }

  async get(url: string, range?: string): Promise<Fetched> {
    const { fetch: own = fetch, nextPage: _nextPage, ...init } = this.init
    const headers = new Headers(this.headers)
    if (range) headers.set('range', range)
    const page = await readPage(await send(own, this.url, url, { ...init, headers }), url)
    // Vercel's own 416 refuses the unit, and says nothing about where the collection ends.
    const refused = range && page.response.status === 416 && page.response.headers.has('x-vercel-error')
    return refused ? this.get(url) : page
  }

  /** Takes over the unit that a page came in, and tells whether it is news. */
  learnUnit({ response }: Fetched): boolean {
    const { unit } = this
    const accepted = response.headers.get('accept-ranges')?.match(/^(?!bytes|none)[\w-]+/)?.[0]
    this.unit = parseContentRange(response.headers.get('content-range'))?.unit ?? accepted ?? unit
    return this.unit !== unit
  }

  /** The page that starts at `offset`: by `Range`, or by the query once `Range` has proved not to arrive. */
  async at(offset: number, size?: number): Promise<Fetched> {
    for (let attempt = 0; ; attempt++) {
      const page = await (this.rangeArrives ? this.byRange(offset, size) : this.byQuery(offset, size))
      const { status } = page.response
      const understood = !this.rangeArrives || status !== 200 || (page.total ?? Infinity) <= offset
      const landed = page.offset === offset || offset === 0 || (page.items.length === 0 && understood)
      const newUnit = this.learnUnit(page)
      if (landed) return page
      if (!this.rangeArrives)
        throw noProgress(`neither Range nor ?offset= reaches item ${offset}`, page.response)
      if (!newUnit || attempt > 0) this.rangeArrives = false
    }
  }

  private byRange(offset: number, size: number | undefined): Promise<Fetched> {
    return this.get(this.url, `${this.unit && `${this.unit}=`}${offset}-${size ? offset + size - 1 : ''}`)
  }

  private byQuery(offset: number, size: number | undefined): Promise<Fetched> {
    const url = new URL(this.url)
    url.searchParams.delete('page')
    url.searchParams.set('offset', `${offset}`)
    if (size) url.searchParams.set('limit', `${size}`)
    return this.get(url.href)
  }
}
