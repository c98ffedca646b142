import type { Links } from 'with-pagination'
import { items, PageError, pages } from 'with-pagination/client'
import { byId, element, messageOf } from './dom.ts'
import { requestFor, SIZE, type View, type Way } from './ways.ts'
import { fetchAndShow } from './wire.ts'

interface City {
  name: string
  country: string
  population: number
}

const regions = new Intl.DisplayNames('en', { type: 'region' })
const countryName = (code: string): string => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code
const figure = (number: number): string => number.toLocaleString('en')

const columns = [...document.querySelectorAll('th')]
const buttons = [...byId('pager').querySelectorAll('button')]
const jump = byId<HTMLInputElement>('number')

let view: View = { way: 'range', country: '', search: '', field: 'population', descending: true, offset: 0 }
/** The offset of the rows in the table, which a failed request leaves there. */
let shown = 0
// A page by cursor has no total, so the last one is kept.
let total = 0
let links: Links = {}
/** Set from when a page is asked for until it is shown. */
let pending: AbortController | undefined

function offsetOf(rel: string): number {
  const last = Math.max(0, Math.ceil(total / SIZE) - 1) * SIZE
  const offset = { prev: view.offset - SIZE, next: view.offset + SIZE, last }[rel] ?? 0
  return Math.min(Math.max(offset, 0), last)
}

function render(cities: City[]): void {
  const rows = cities.map(({ name, country, population }) =>
    element('tr', ...[name, countryName(country), figure(population)].map((text) => element('td', text))),
  )
  byId('rows').replaceChildren(...rows)
  byId('position').textContent = rows.length
    ? `${figure(view.offset + 1)}–${figure(view.offset + rows.length)} of ${figure(total)}`
    : 'No cities'
  jump.max = `${Math.max(1, Math.ceil(total / SIZE))}`
  jump.value = `${view.offset / SIZE + 1}`
  for (const column of columns) {
    column.ariaSort =
      column.dataset.field !== view.field ? null : view.descending ? 'descending' : 'ascending'
  }
  // Not `disabled`, which would take the keyboard's focus away.
  for (const button of buttons) button.ariaDisabled = `${offsetOf(button.value) === view.offset}`
}

/** A plain COUNT(*) reads every row that matches, and a plain OFFSET every row up to the end of the page. */
function renderCost(rowsRead: string | null | undefined, onPage: number): void {
  byId('indexed').hidden = !!view.search
  byId('searched').hidden = !view.search
  byId('read').textContent = figure(Number(rowsRead))
  byId('plain').textContent = figure(total + view.offset + onPage)
}

async function show(change: Partial<View>): Promise<void> {
  view = { ...view, link: undefined, ...change }
  pending?.abort()
  pending = new AbortController()
  const { signal } = pending
  const { url, headers } = requestFor(view)
  byId('cities').ariaBusy = 'true'
  try {
    const { value: page } = await pages<City>(url, { headers, signal, fetch: fetchAndShow }).next()
    total = page?.total ?? total
    links = page?.links ?? {}
    shown = view.offset
    render(page?.items ?? [])
    renderCost(page?.response.headers.get('x-rows-read'), page?.items.length ?? 0)
    byId('cities-error').textContent = ''
  } catch (error) {
    if (signal.aborted) return
    view.offset = shown
    links = {}
    const isTooBroad = error instanceof PageError && error.code === 'search_too_broad'
    byId('cities-error').textContent = isTooBroad
      ? error.detail
      : `The cities could not be loaded: ${messageOf(error)}`
  }
  pending = undefined
  byId('cities').ariaBusy = null
}

/** A cursor leads only to the next or the previous page, so without a `link` this asks by offset. */
function goTo(offset: number, link?: string): void {
  if (offset === view.offset) return
  if (view.way !== 'cursor') void show({ offset })
  // The next cursor comes with the page that is still on its way.
  else if (!pending)
    void show({
      offset,
      link: link ?? requestFor({ ...view, way: 'offset', offset, link: undefined }).url,
    })
}

async function listCountries(select: HTMLSelectElement): Promise<void> {
  const options: HTMLOptionElement[] = []
  for await (const { code } of items<{ code: string }>('/countries?limit=500')) {
    options.push(new Option(countryName(code), code))
  }
  select.append(...options.sort((one, other) => one.text.localeCompare(other.text, 'en')))
}

export function startCities(): void {
  const select = byId<HTMLSelectElement>('country')
  select.onchange = () => show({ country: select.value, offset: 0 })
  const search = byId<HTMLInputElement>('search')
  search.oninput = () => show({ search: search.value.trim(), offset: 0 })
  byId('ways').onchange = ({ target }) => {
    const way = (target as HTMLInputElement).value as Way
    return show(way === 'cursor' ? { way, offset: 0 } : { way })
  }
  for (const column of columns) {
    const field = column.dataset.field as string
    column.onclick = () =>
      show({ field, descending: field === view.field ? !view.descending : field === 'population', offset: 0 })
  }
  for (const button of buttons)
    button.onclick = () => goTo(offsetOf(button.value), links[button.value as keyof Links])
  byId('jump').onsubmit = (event) => {
    event.preventDefault()
    goTo((jump.valueAsNumber - 1) * SIZE)
  }
  void show({})
  listCountries(select).catch((error: unknown) => {
    byId('cities-error').textContent = `The countries could not be loaded: ${messageOf(error)}`
  })
}
