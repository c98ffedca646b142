import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const src = fileURLToPath(new URL('src', import.meta.url))

export default defineConfig({
  resolve: {
    alias: [
      { find: /^with-pagination$/, replacement: `${src}/index.ts` },
      { find: /^with-pagination\/(\w+)$/, replacement: `${src}/$1.ts` },
    ],
  },
  test: {
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 240_000,
    env: { WRANGLER_SEND_METRICS: 'false', CLOUDFLARE_CF_FETCH_ENABLED: 'false' },
    projects: [
      {
        extends: true,
        test: { name: 'main', include: ['test/**/*.test.ts'], exclude: ['test/system', '**/node_modules'] },
      },
      { extends: true, test: { name: 'system', include: ['test/system/*.test.ts'] } },
    ],
  },
})
