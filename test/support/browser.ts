import { chromium } from 'playwright-core'
import { run } from './process.ts'

/** The Chromium that CHROMIUM names, else the one on the PATH. */
export async function launchBrowser() {
  const executablePath = process.env.CHROMIUM ?? (await run('sh', ['-c', 'command -v chromium'])).trim()
  const browser = await chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
    ],
  })
  const newPage = browser.newPage.bind(browser)
  browser.newPage = async (options) => {
    const page = await newPage(options)
    // Playwright's own 30 seconds for a step can pass on a busy machine.
    page.setDefaultTimeout(180_000)
    return page
  }
  return browser
}
