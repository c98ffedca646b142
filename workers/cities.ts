import type { PaginationOptions } from 'with-pagination'
import { fields } from 'with-pagination/filters'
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
  ...fields(
    { id: 'number', name: 'string', country: (code) => code.trim().toUpperCase(), population: 'number' },
    // The table of words has whole phrases.
    { search: ['name'], words: false },
  ),
  etag: true,
} satisfies PaginationOptions
