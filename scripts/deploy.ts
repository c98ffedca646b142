// Deploys the Worker, which creates its resources, and then fills them. `--all` loads every city, which is
// more than D1's free plan may write in a day. Other arguments go to `wrangler deploy`.
import { FREE_PLAN_CITIES, load } from './load.ts'
import { interactive, wranglerStores } from './wrangler.ts'

const args = process.argv.slice(2)

await interactive('deploy', ...args.filter((arg) => arg !== '--all'))
if (!args.includes('--dry-run'))
  await load(wranglerStores(['--remote']), args.includes('--all') ? undefined : FREE_PLAN_CITIES)
