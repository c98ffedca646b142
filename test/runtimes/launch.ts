import { EdgeRuntime, runServer } from 'edge-runtime'
import { start } from '../support/process.ts'
import { bundle, workerd } from '../support/workerd.ts'

const APP = './test/runtimes/app.ts'
const load = (app) => `import app from '${app}';`

/** Each serves the app on loopback, from the built package. A runtime that is missing throws. */
export const runtimes = {
  workerd: (app = APP) => workerd(app),
  async 'Vercel edge'() {
    const app = await bundle(APP, { format: 'iife', globalName: 'app' })
    const initialCode = `${app}; addEventListener('fetch', (e) => e.respondWith(app.default.fetch(e.request)))`
    const server = await runServer({ runtime: new EdgeRuntime({ initialCode }), host: '127.0.0.1', port: 0 })
    return { url: new URL(server.url).origin, close: server.close }
  },
  Deno: (app = APP) =>
    start('deno', [
      'eval',
      '--no-lock',
      `${load(app)} Deno.serve({ hostname: '127.0.0.1', port: 0 }, app.fetch)`,
    ]),
  Bun: (app = APP) =>
    start('bun', [
      '-e',
      `${load(app)} console.log(Bun.serve({ hostname: '127.0.0.1', port: 0, ...app }).url.href)`,
    ]),
  Node: (app = APP) =>
    start('node', [
      '-e',
      `${load(app)} import { serve } from '${import.meta.resolve('@hono/node-server')}'
      serve({ hostname: '127.0.0.1', port: 0, overrideGlobalObjects: false, ...app }, ({ port }) => console.log('http://127.0.0.1:' + port))`,
    ]),
}
