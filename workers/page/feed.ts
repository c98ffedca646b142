import { tail } from 'with-pagination/client'
import { byId, element, messageOf } from './dom.ts'

const SHOWN = 5

async function follow(): Promise<void> {
  const list = byId('events')
  for await (const { text, at } of tail<{ text: string; at: string }>(`/events?cursor=last&limit=${SHOWN}`)) {
    list.prepend(
      element('li', element('time', new Date(at).toLocaleTimeString('en-GB')), element('span', text)),
    )
    list.children[SHOWN]?.remove()
  }
}

async function post(input: HTMLInputElement): Promise<void> {
  const text = input.value
  input.value = ''
  try {
    const headers = { 'content-type': 'application/json' }
    const response = await fetch('/events', { method: 'POST', headers, body: JSON.stringify({ text }) })
    if (!response.ok) throw new Error((await response.json()).detail)
    byId('feed-error').textContent = ''
  } catch (error) {
    input.value ||= text
    byId('feed-error').textContent = `The message was not posted: ${messageOf(error)}`
  }
}

export function startFeed(): void {
  byId('post').onsubmit = (event) => {
    event.preventDefault()
    return post(byId<HTMLInputElement>('text'))
  }
  follow().catch((error: unknown) => {
    byId('feed-error').textContent = `The feed stopped: ${messageOf(error)}`
  })
}
