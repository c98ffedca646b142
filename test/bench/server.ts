// Serves the rows on Node with the library that the argument names, and prints its URL.
import { serve } from '@hono/node-server'
import { expressOriginal, koaOriginal } from '../support/originals.ts'
import { handlers, rows } from './handlers.ts'

const name = process.argv[2]
const original = { koa: koaOriginal, express: expressOriginal }[name]
const server =
  original?.(rows).listen(0, '127.0.0.1') ?? serve({ fetch: handlers[name], hostname: '127.0.0.1', port: 0 })

server.on('listening', () => console.log(`http://127.0.0.1:${server.address().port}`))
