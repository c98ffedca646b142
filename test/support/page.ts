import { readFileSync } from 'node:fs'
import { expect, onTestFinished } from 'vitest'
import { listen } from './http.ts'
import { bundle } from './workerd.ts'

/** A site with an empty page, and `handler` at `path`. */
export const siteWith = (path, handler) =>
  listen((request) =>
    new URL(request.url).pathname === path
      ? handler(request)
      : new Response('<!doctype html><meta charset="utf-8">', { headers: { 'content-type': 'text/html' } }),
  )

/** Gives a function that opens the site's page with some HTML, a script, and a package's style sheet. */
export const opener = (browser, site) => async (html, contents, css?) => {
  const page = await browser.newPage({ timezoneId: 'UTC' })
  onTestFinished(() => page.close())
  const alerts = []
  page.on('pageerror', (error) => expect.soft(error).toBeUndefined())
  page.on('dialog', (dialog) => alerts.push(dialog.message()) && dialog.dismiss())
  await page.goto(site.url)
  await page.evaluate((html) => document.body.insertAdjacentHTML('beforeend', html), html)
  if (css) await page.addStyleTag({ content: readFileSync(`test/node_modules/${css}`, 'utf8') })
  const script = await bundle({ contents, loader: 'tsx' }, { format: 'iife', jsx: 'automatic' })
  await page.addScriptTag({ content: script })
  return { page, alerts }
}

export const eventually = (read) => expect.poll(read)
