import type { Links } from 'with-pagination'
import { type ClientPage, items, PageError, pages } from 'with-pagination/client'
import { byId, element, messageOf } from './dom.ts'
import { hrefAround, requestFor, SIZE, type View, viewAround, type Way } from './ways.ts'
import { fetchAndShow } from './wire.ts'

interface City {
  id: number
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
const cursorChoice = document.querySelector('[name=way][value=cursor]') as HTMLInputElement

let view: View = { way: 'range', country: '', search: '', field: 'population', descending: true, offset: 0 }
/** The place of the rows in the table, which a failed request leaves there. */
let shown = { offset: 0, count: 0 }
// A page by cursor has no total, so the last one is kept. A walk has none at all.
let total: number | undefined
let links: Links = {}
/** Set from when a page is asked for until it is shown. */
let pending: AbortController | undefined

function offsetOf(rel: string): number {
  const { offset } = view
  if (rel === 'prev') return Math.max(0, offset - SIZE)
  if (rel === 'first') return 0
  if (total === undefined) return rel === 'next' && links.next ? offset + shown.count : offset
  const last = Math.max(0, Math.ceil(total / SIZE) - 1) * SIZE
  return rel === 'next' ? Math.min(offset + SIZE, last) : last
}

const leadsOn = (rel: string): boolean =>
  view.around ? rel === 'first' || !!links[rel as keyof Links] : offsetOf(rel) !== view.offset

function rowOf({ id, name, country, population }: City): HTMLElement {
  const link = Object.assign(element('a', name), {
    href: hrefAround(id, view),
    title: 'Open the whole list here',
  })
  const row = element(
    'tr',
    ...[link, countryName(country), figure(population)].map((cell) => element('td', cell)),
  )
  if (`${id}` === view.around) row.ariaCurrent = 'true'
  return row
}

function positionOf(count: number): string {
  if (count === 0) return 'No cities'
  if (view.around) return 'Opened at a city, without counting up to it'
  return `${figure(view.offset + 1)}–${figure(view.offset + count)}${total === undefined ? '' : ` of ${figure(total)}`}`
}

function render(cities: City[]): void {
  byId('rows').replaceChildren(...cities.map(rowOf))
  byId('position').textContent = positionOf(cities.length)
  jump.max = `${Math.max(1, Math.ceil((total ?? 0) / SIZE))}`
  jump.value = `${Math.floor(view.offset / SIZE) + 1}`
  jump.disabled = total === undefined
  for (const column of columns) {
    column.ariaSort =
      column.dataset.field !== view.field ? null : view.descending ? 'descending' : 'ascending'
  }
  // Not `disabled`, which would take the keyboard's focus away.
  for (const button of buttons) button.ariaDisabled = `${!leadsOn(button.value)}`
}

const SERVED: Record<string, string> = {
  seek: 'It was a seek in an index.',
  few: 'Few rows were left, so they were sorted.',
  walk: 'It was a walk along an index, which tested each row.',
}

/** A plain COUNT(*) reads every row that matches, and a plain OFFSET every row up to the end of the page. */
function renderCost({ page, rowsRead }: Loaded): void {
  byId('indexed').hidden = !!view.search || total === undefined
  byId('read').textContent = figure(rowsRead)
  byId('served').textContent = SERVED[page?.response.headers.get('x-served-by') ?? ''] ?? ''
  byId('plain').textContent = figure((total ?? 0) + shown.offset + shown.count)
}

interface Loaded {
  page: ClientPage<City> | undefined
  rowsRead: number
}

/** A walk can come back with no row and a link to go on by. */
async function load(rel: 'next' | 'prev', signal: AbortSignal): Promise<Loaded> {
  const { url: first, headers } = requestFor(view)
  const loaded: Loaded = { page: undefined, rowsRead: 0 }
  for (
    let url: string | undefined = first;
    url && !loaded.page?.items.length;
    url = loaded.page?.links[rel]
  ) {
    loaded.page = (await pages<City>(url, { headers, signal, fetch: fetchAndShow }).next()).value ?? undefined
    loaded.rowsRead += Number(loaded.page?.response.headers.get('x-rows-read') ?? 0)
  }
  return loaded
}

function showLoaded(loaded: Loaded, isBack: boolean): void {
  const { page } = loaded
  const cities = page?.items ?? []
  total = page?.total ?? (view.link ? total : undefined)
  const before = links
  links = page?.links ?? {}
  if (cities.length === 0 && view.link) {
    // The walk has reached the end with nothing more, so the rows stay.
    view.offset = shown.offset
    links = { ...before, next: '' }
    for (const button of buttons) button.ariaDisabled = `${!leadsOn(button.value)}`
    return
  }
  if (isBack && total === undefined && !view.around) view.offset = Math.max(0, shown.offset - cities.length)
  shown = { offset: view.offset, count: cities.length }
  render(cities)
  renderCost(loaded)
}

async function show(change: Partial<View>): Promise<void> {
  view = { ...view, link: undefined, around: undefined, ...change }
  pending?.abort()
  pending = new AbortController()
  const { signal } = pending
  const isBack = !!view.link && view.link === links.prev
  byId('cities').ariaBusy = 'true'
  try {
    showLoaded(await load(isBack ? 'prev' : 'next', signal), isBack)
    byId('cities-error').textContent = ''
  } catch (error) {
    if (signal.aborted) return
    // Only a client that follows links can be given a short page.
    if (error instanceof PageError && error.code === 'too_costly' && view.way !== 'cursor')
      return cursorChoice.click()
    view.offset = shown.offset
    links = {}
    byId('cities-error').textContent = `The cities could not be loaded: ${messageOf(error)}`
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

/** The `first` link has an offset, and a walk may be unable to serve that. */
const firstLink = (): string => requestFor({ ...view, link: undefined }).url

function turn(rel: keyof Links): void {
  const link = rel === 'first' ? firstLink() : links[rel]
  if (!view.around) goTo(offsetOf(rel), link)
  else if (link && !pending) void show({ link, around: rel === 'first' ? undefined : view.around })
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
  for (const button of buttons) button.onclick = () => turn(button.value as keyof Links)
  byId('jump').onsubmit = (event) => {
    event.preventDefault()
    goTo((jump.valueAsNumber - 1) * SIZE)
  }
  const opened = viewAround(new URLSearchParams(location.search), view)
  if (opened) cursorChoice.checked = true
  void show(opened ?? {})
  listCountries(select).catch((error: unknown) => {
    byId('cities-error').textContent = `The countries could not be loaded: ${messageOf(error)}`
  })
}
