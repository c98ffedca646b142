// Serves the Worker on local data. Arguments go to `wrangler dev`; STATE_DIR moves the data.
import { load } from './load.ts'
import { interactive } from './wrangler.ts'

const where = ['--local', '--persist-to', process.env.STATE_DIR ?? '.wrangler/state']

await load(where)
await interactive('dev', ...where, ...process.argv.slice(2))
