import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const src = fileURLToPath(new URL('src', import.meta.url))

// These need only Node, but they are slow, so they run with the system tests. Faster suites cover their sources.
const SLOW = [
  'test/apps/worker.test.ts',
  'test/package/packed.test.ts',
  'test/package/tenant-recipe.test.ts',
  'test/sources/budget/sources.test.ts',
  'test/sources/counted/overlap.test.ts',
  'test/sources/counted/properties.test.ts',
  'test/sources/law/sql.test.ts',
  'test/sources/sql/cost.test.ts',
]

export default defineConfig({
  resolve: {
    alias: [
      { find: /^with-pagination$/, replacement: `${src}/index.ts` },
      { find: /^with-pagination\/(\w+)$/, replacement: `${src}/$1.ts` },
    ],
  },
  test: {
    maxWorkers: 2,
    setupFiles: ['test/support/setup.ts'],
    // These only end a test that hangs, so they leave room for a busy machine.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000 } },
    env: {
      WRANGLER_SEND_METRICS: 'false',
      WRANGLER_HIDE_BANNER: 'true',
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
      // The tests start wrangler many times, and it is large.
      NODE_COMPILE_CACHE: fileURLToPath(new URL('test/.cache/compiled', import.meta.url)),
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'main',
          isolate: false,
          include: ['test/**/*.test.ts'],
          exclude: ['test/system', 'test/.cache', '**/node_modules', ...SLOW],
        },
      },
      { extends: true, test: { name: 'system', include: ['test/system/*.test.ts', ...SLOW] } },
    ],
  },
})
