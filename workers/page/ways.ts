export const SIZE = 10

export interface View {
  way: Way
  country: string
  search: string
  field: string
  descending: boolean
  offset: number
  /** The link that leads here, when paging by cursor. */
  link?: string | undefined
  /** The city that the list was opened at. The offset is then unknown. */
  around?: string | undefined
}

interface Asking {
  query?: Record<string, string | number>
  headers?: Record<string, string>
}

const sort = ({ field, descending }: View): string => `${descending ? '-' : ''}${field}`

const WAYS = {
  range: (view: View): Asking => ({
    query: { sort: sort(view) },
    headers: { Range: `items=${view.offset}-${view.offset + SIZE - 1}` },
  }),
  page: (view: View): Asking => ({
    query: { sort: sort(view), page: view.offset / SIZE + 1, per_page: SIZE },
  }),
  offset: (view: View): Asking => ({ query: { sort: sort(view), offset: view.offset, limit: SIZE } }),
  cursor: (view: View): Asking => ({ query: { sort: sort(view), limit: SIZE } }),
  odata: ({ field, descending, offset }: View): Asking => ({
    query: { $orderby: `${field} ${descending ? 'desc' : 'asc'}`, $skip: offset, $top: SIZE, $count: 'true' },
  }),
}

export type Way = 'range' | 'page' | 'offset' | 'cursor' | 'odata'

function filterOf({ way, country, search }: View): Record<string, string> {
  if (way !== 'odata') return { ...(country && { country }), ...(search && { q: search }) }
  return {
    ...(country && { $filter: `country eq '${country}'` }),
    ...(search && { $search: JSON.stringify(search) }),
  }
}

/** Spells a view as a request, in the view's own way. */
export function requestFor(view: View): { url: string; headers: Record<string, string> } {
  const { query, headers = {} } = WAYS[view.way](view)
  const pairs = Object.entries({ ...filterOf(view), ...query })
  const search = pairs.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('&')
  return { url: view.link ?? `/cities?${search}`, headers }
}

/** The address of this page, opened at a city and in the view's order. */
export const hrefAround = (id: number, view: View): string => `/?city=${id}&sort=${sort(view)}`

/** The view that such an address asks for. */
export function viewAround(address: URLSearchParams, view: View): Partial<View> | undefined {
  const around = address.get('city')
  if (!around) return undefined
  const [, minus, field = view.field] = /^(-?)(\w+)$/.exec(address.get('sort') ?? '') ?? []
  const change = { way: 'cursor' as const, field, descending: !!minus, around }
  const link = `${requestFor({ ...view, ...change }).url}&cursor=around:${encodeURIComponent(around)}`
  return { ...change, link }
}
