// Serves the Worker on local data. Arguments go to `wrangler dev`; STATE_DIR moves the data.
import { load } from './load.ts'
import { localStores } from './local.ts'
import { interactive } from './wrangler.ts'

const folder = process.env.STATE_DIR ?? '.wrangler/state'

{
  await using stores = localStores(folder)
  await load(stores)
}
await interactive('dev', '--local', '--persist-to', folder, ...process.argv.slice(2))
