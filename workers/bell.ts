import { DurableObject } from 'cloudflare:workers'

// A caller cannot cancel its call, so each wait ends by itself, a little after the longest poll.
const MAX_WAIT_MS = 10_000

/** Wakes the requests that wait for an event. It holds no events itself. */
export class Bell extends DurableObject {
  // Random, so that a restarted object never repeats a version.
  private version = crypto.randomUUID()
  private readonly waiters = new Set<() => void>()

  /** Resolves to the version once it differs from `seen`, so a ring just before the call is not missed. */
  async wait(seen: unknown): Promise<string> {
    if (seen === this.version) {
      await new Promise<void>((resolve) => {
        const wake = (): void => {
          clearTimeout(timer)
          this.waiters.delete(wake)
          resolve()
        }
        const timer = setTimeout(wake, MAX_WAIT_MS)
        this.waiters.add(wake)
      })
    }
    return this.version
  }

  ring(): void {
    this.version = crypto.randomUUID()
    for (const wake of this.waiters) wake()
  }
}
