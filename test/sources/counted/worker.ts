import { DurableObject } from 'cloudflare:workers'
import { play } from './play.ts'
import { d1Store, objectStore } from './stores.ts'

async function answer(request, store) {
  const { seed, steps } = await request.json()
  return Response.json(await play(store, seed, steps).catch((error) => ({ error: error.stack })))
}

export class Table extends DurableObject {
  fetch(request) {
    return answer(request, objectStore(this.ctx.storage))
  }
}

export default {
  fetch: (request, env) =>
    request.url.endsWith('/object')
      ? env.TABLE.getByName('one').fetch(request)
      : answer(request, d1Store(env.DB)),
}
