import { fromArray, withPagination } from 'with-pagination'

const zones = Intl.supportedValuesOf('timeZone').map((name) => ({ name }))

/** The runtime's own list of time zones: real data that needs no database. */
export const timeZones: (request: Request) => Promise<Response> = withPagination(
  (_request, page) => fromArray(zones, page),
  { sortable: ['name'], allowParams: [], pagesBy: 'offset' },
)
