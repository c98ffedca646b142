import { noProgress } from './error.ts'
import { parseContentRange } from './headers.ts'
import { type ClientPage, readPage } from './page.ts'

export interface ClientInit extends RequestInit {
  /** Replaces the global `fetch`, say with a service binding's. */
  fetch?: ((url: string, init: RequestInit) => Promise<Response>) | undefined
}

// Any other header may be a key, so only these go to another origin.
const HARMLESS =
  /^(?:accept|accept-language|content-type|prefer|(?:max)?dataserviceversion|odata-(?:max)?version)$/

/** One collection, and what has been learnt about how to ask it for a position. */
export class Endpoint {
  readonly url: string
  /** Sent with every request. */
  readonly headers: Headers
  /** Empty for a bare range. */
  unit = 'items'
  private readonly init: ClientInit
  private rangeArrives = true

  constructor(url: string | URL, init: ClientInit) {
    // This resolves a relative URL in a browser, and rejects a bad `init` before anything is retried.
    this.url = new Request(url, { ...init, signal: null }).url
    this.init = init
    this.headers = new Headers(init.headers)
    this.headers.delete('range')
    if (!this.headers.has('accept')) this.headers.set('accept', 'application/json')
  }

  async get(url: string, range?: string): Promise<ClientPage> {
    const { fetch: send = fetch, ...init } = this.init
    const home = new URL(url).origin === new URL(this.url).origin
    const headers = new Headers([...this.headers].filter(([name]) => home || HARMLESS.test(name)))
    if (range) headers.set('range', range)
    const page = await readPage(
      await send(url, { ...init, headers, ...(!home && { credentials: 'omit' }) }),
      url,
    )
    // Vercel's own 416 refuses the unit, and says nothing about where the collection ends.
    const refused = range && page.response.status === 416 && page.response.headers.has('x-vercel-error')
    return refused ? this.get(url) : page
  }

  /** Takes over the unit that a page came in, and tells whether it is news. */
  learnUnit({ response }: ClientPage): boolean {
    const { unit } = this
    const accepted = response.headers.get('accept-ranges')?.match(/^(?!bytes|none)[\w-]+/)?.[0]
    this.unit = parseContentRange(response.headers.get('content-range'))?.unit ?? accepted ?? unit
    return this.unit !== unit
  }

  /** The page that starts at `offset`: by `Range`, or by the query once `Range` has proved not to arrive. */
  async at(offset: number, size?: number): Promise<ClientPage> {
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

  private byRange(offset: number, size: number | undefined): Promise<ClientPage> {
    return this.get(this.url, `${this.unit && `${this.unit}=`}${offset}-${size ? offset + size - 1 : ''}`)
  }

  private byQuery(offset: number, size: number | undefined): Promise<ClientPage> {
    const url = new URL(this.url)
    url.searchParams.delete('page')
    url.searchParams.set('offset', `${offset}`)
    if (size) url.searchParams.set('limit', `${size}`)
    return this.get(url.href)
  }
}
