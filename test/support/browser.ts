import { chromium } from 'playwright-core'
import { run } from './process.ts'

/** The Chromium that CHROMIUM names, else the one on the PATH. */
export async function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? (await run('sh', ['-c', 'command -v chromium'])).trim()
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
    ],
  })
}
