// A D1 binding of a Worker, for use from Node. Miniflare's own proxy takes a round trip for each prepare and each
// bind. This takes one for a whole call, and the Worker does all of it on the real binding.
import { Agent, request } from 'node:http'
import { json } from 'node:stream/consumers'

export const D1_WORKER = `export default {
  async fetch(request, env) {
    const KINDS = { bigint: BigInt, date: (time) => new Date(time), bytes: (all) => new Uint8Array(all), undefined() {} }
    const { name, method, statements, args } = await request.json()
    try {
      const bound = statements.map(({ sql, params }) =>
        env[name].prepare(sql).bind(...params.map(([kind, value]) => (KINDS[kind] ? KINDS[kind](value) : value))),
      )
      const call = { batch: () => env[name].batch(bound), exec: () => env[name].exec(...args) }[method]
      return Response.json({ result: await (call ? call() : bound[0][method](...args)) })
    } catch (error) {
      return Response.json({ error: error.message })
    }
  },
}`

/** Keeps the types that JSON would change, so that D1 takes or refuses just what it was given. */
function pack(value) {
  if (value instanceof Date) return ['date', +value]
  if (value instanceof ArrayBuffer || value instanceof Uint8Array)
    return ['bytes', [...new Uint8Array(value)]]
  return typeof value === 'bigint' ? ['bigint', `${value}`] : [typeof value, value]
}

const agent = new Agent({ keepAlive: true })

/** The tests make tens of thousands of calls, and `fetch` takes longer for one than D1 does. */
function post(url, body) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { method: 'POST', agent }, (response) => resolve(json(response)))
    sent.on('error', (error) => {
      // workerd closes a connection after five idle seconds, and then does not read what was on its way.
      const wasIdle = sent.reusedSocket && !sent.res && ['ECONNRESET', 'EPIPE'].includes(error.code)
      wasIdle ? resolve(post(url, body)) : reject(error)
    })
    sent.end(body)
  })
}

export function remoteD1(url, name) {
  async function call(method, statements, args = []) {
    const body = JSON.stringify({ name, method, statements, args })
    const { result, error } = await post(url, body)
    if (error) throw new Error(error)
    return result
  }
  function statement(sql, params) {
    const methods = ['all', 'raw', 'run', 'first'].map((method) => [
      method,
      (...args) => call(method, [{ sql, params }], args),
    ])
    return {
      sql,
      params,
      bind: (...values) => statement(sql, values.map(pack)),
      ...Object.fromEntries(methods),
    }
  }
  return {
    prepare: (sql) => statement(sql, []),
    batch: (statements) => call('batch', statements),
    exec: (sql) => call('exec', [], [sql]),
  }
}
