import { test } from 'vitest'
import { runtimes } from './launch.ts'

// Bun would drop the connection if the default wait passed its 10 idle seconds.
test.concurrent.for(Object.keys(runtimes))('%s answers a whole default wait', async (name, { expect }) => {
  const server = await runtimes[name]()
  try {
    const response = await fetch(`${server.url}/quiet`, { headers: { range: 'items=2-' } })
    expect([response.status, (await response.json()).detail]).toEqual([
      416,
      'Range holds no items yet. Ask again.',
    ])
  } finally {
    await server.close()
  }
})
