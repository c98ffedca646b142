import { setImmediate } from 'node:timers/promises'
import { beforeEach } from 'vitest'

// Tests on PGlite can run for seconds without a turn of the event loop. Without one, fetch would not see that
// workerd has closed an idle connection, and would fail on it.
beforeEach(async () => {
  await setImmediate()
  await setImmediate()
})
