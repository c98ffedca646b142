// Served by each runtime. A request names a handler and runs it many times; the caller holds the clock,
// since workerd's stands still while code runs.
import { handlers, requestFor } from './handlers.ts'

const pools = {}

const describe = async (response: Response): Promise<string> =>
  JSON.stringify([response.status, [...response.headers].sort(), await response.text()])

export default {
  async fetch(request: Request): Promise<Response> {
    const [, name, kind, count, span] = new URL(request.url).pathname.split('/')
    pools[kind] ??= Array.from({ length: 2000 }, (_, index) => requestFor(kind, index + 1))
    const [handler, pool] = [handlers[name], pools[kind]]
    for (let index = 0; index < Number(count); index++) {
      if (span === 'call') await handler(pool[index % pool.length])
      else await (await handler(requestFor(kind, index))).text()
    }
    return new Response(await describe(await handler(pool[0])))
  },
}
