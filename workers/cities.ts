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
