import type { PaginationOptions } from 'with-pagination'
import { filters } from 'with-pagination/filters'
import { countedTable } from 'with-pagination/sql'

/** One counted index for each order that /cities offers, with and without a country. */
export const cities = countedTable({
  table: 'cities',
  key: 'id',
  indexes: [
    {},
    { orderBy: ['name'] },
    { orderBy: ['country'] },
    { orderBy: ['population'] },
    { where: ['country'] },
    { where: ['country'], orderBy: ['name'] },
    { where: ['country'], orderBy: ['population'] },
  ],
})

export const cityOptions = {
  sortable: ['id', 'name', 'country', 'population'],
  filters: filters(
    { id: 'number', name: 'string', country: (code) => code.trim().toUpperCase(), population: 'number' },
    { search: ['name'] },
  ),
  allowParams: [],
  etag: true,
} satisfies PaginationOptions
