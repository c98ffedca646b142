// Requests a second on Node, with 20 connections over loopback that ask by `Range`, beside the older packages.
import { connect } from 'node:net'
import { start } from '../support/process.ts'
import { SIZE, TOTAL } from './handlers.ts'
import { interleave, median, milliseconds, ratio, report } from './measure.ts'

const CONNECTIONS = 20
const REQUESTS = 500
const ROUNDS = 15

let sent = 0

/** Asks for one range after another. A bare socket, since `fetch` would cost more than the servers do. */
function load(port: number): Promise<void> {
  return new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1', ask).setEncoding('latin1').on('error', reject)
    let left = REQUESTS
    let text = ''
    function ask(): void {
      const offset = (++sent * SIZE) % TOTAL
      text = ''
      socket.write(
        `GET /items?tag=t${sent} HTTP/1.1\r\nHost: api.test\r\nRange: items=${offset}-${offset + SIZE - 1}\r\n\r\n`,
      )
    }
    socket.on('data', (chunk) => {
      text += chunk
      if (!/^HTTP\/1.1 20[06]/.test(text)) socket.destroy(new Error(text))
      else if (!text.endsWith('}]')) return
      else if (--left > 0) ask()
      else socket.end(resolve)
    })
  })
}

export async function throughput(): Promise<void> {
  await using stack = new AsyncDisposableStack()
  const ports = {}
  for (const name of ['ours', 'floor', 'koa', 'express']) {
    ports[name] = Number(new URL(stack.use(await start('node', ['test/bench/server.ts', name])).url).port)
  }
  const rates = await interleave(Object.keys(ports), ROUNDS, async (name) => {
    const ms = await milliseconds(() =>
      Promise.all(Array.from({ length: CONNECTIONS }, () => load(ports[name]))),
    )
    return (CONNECTIONS * REQUESTS * 1000) / ms
  })
  report(
    'Requests a second on Node, over loopback',
    Object.entries(rates).map(([server, rate]) => ({
      server,
      'requests a second': Math.round(median(rate) / 100) * 100,
      '/ koa-pagination': ratio(rate, rates.koa),
      '/ express-response-range': ratio(rate, rates.express),
    })),
  )
}
