import { type Context, Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { PaginationOptions } from 'with-pagination'
import { fromD1 } from 'with-pagination/cloudflare'
import { paginated } from 'with-pagination/hono'
import type { AppEnv } from './env.ts'

const MAX_BYTES = 4096
const MAX_LENGTH = 280
// A full feed refuses more. Dropping the oldest would shift the offsets that followers hold.
const MAX_EVENTS = 10_000

// No event is ever deleted, so the highest id is the total.
const TOTAL = 'SELECT coalesce(max(id), 0) AS total FROM events'

const refuse = (c: Context, status: ContentfulStatusCode, code: string, detail: string): Response =>
  c.json({ status, code, detail }, status, { 'content-type': 'application/problem+json' })

export const eventOptions: PaginationOptions<unknown, [Context<AppEnv>]> = {
  allowParams: [],
  longPoll: { waitFor: ({ previous }, { env }) => env.BELL.getByName('events').wait(previous) },
}

export const events = new Hono<AppEnv>()
  .get(
    '/',
    paginated(
      ({ env }, page) =>
        fromD1(env.DB, page, {
          sql: 'SELECT * FROM events',
          key: 'id',
          count: () => env.DB.prepare(TOTAL).first<number>('total'),
          exactCount: true,
        }),
      eventOptions,
    ),
  )
  .post(
    '/',
    bodyLimit({
      maxSize: MAX_BYTES,
      onError: (c) => refuse(c, 413, 'event_too_large', `The body must be at most ${MAX_BYTES} bytes.`),
    }),
    async (c) => {
      const text = (await c.req.json<{ text?: unknown } | null>().catch(() => null))?.text
      if (typeof text !== 'string' || !text.trim() || [...text].length > MAX_LENGTH) {
        const detail = `The body must be JSON like {"text":"Hello"}, with 1 to ${MAX_LENGTH} characters of text.`
        return refuse(c, 400, 'invalid_event', detail)
      }
      const insert = `INSERT INTO events (text) SELECT ? WHERE (${TOTAL}) < ${MAX_EVENTS} RETURNING *`
      const event = await c.env.DB.prepare(insert).bind(text).first()
      if (!event) return refuse(c, 409, 'feed_full', `The feed holds its ${MAX_EVENTS} events.`)
      // The event is stored. If the ring fails, followers still get it when their wait ends.
      c.executionCtx.waitUntil(c.env.BELL.getByName('events').ring())
      return c.json(event, 201)
    },
  )
