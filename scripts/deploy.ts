// Deploys the Worker, which creates its resources, and then fills them. Arguments go to `wrangler deploy`.
import { load } from './load.ts'
import { interactive } from './wrangler.ts'

const args = process.argv.slice(2)

await interactive('deploy', ...args)
if (!args.includes('--dry-run')) load(['--remote'])
