import type { Page } from '../../contract/page.ts'
import { invalidCursor } from '../cursor.ts'
import { warnOnce } from '../warn-once.ts'

/** A tenant that is missing gives `prefix: undefined`. So does a folder that is optional, so it is no error. */
export function warnOfMissingPrefix(options: { prefix?: unknown }, empty: string): void {
  if ('prefix' in options && options.prefix === undefined)
    warnOnce(`prefix is undefined, so every key is listed. If you mean that, pass prefix: ${empty}.`)
}

/** For a store whose cursors are opaque, and so might lead out of the prefix. */
export function checkWithin(prefix: string, entries: readonly { key: string }[], page: Page): void {
  if (page.cursor && !entries.every(({ key }) => key.startsWith(prefix))) throw invalidCursor()
}
