// In a query, the `+` of a zone arrives as a space unless it was escaped.
const ISO = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(?:Z|([ +-])(\d\d)(?::?(\d\d))?)?)?$/i

/** The milliseconds of an ISO 8601 date, or NaN. Without a zone it is UTC, wherever the server stands. */
export function parseDate(text: string): number {
  const [, day, time = '00:00', sign, hours = '00', minutes = '00'] = ISO.exec(text) ?? []
  // Engines take 30 February for 2 March.
  if (new Date(`${day}T00:00Z`).toJSON()?.slice(0, 10) !== `${day}`) return Number.NaN
  return Date.parse(`${day}T${time}${sign === '-' ? '-' : '+'}${hours}:${minutes}`)
}

/** A stored number is taken for Unix seconds if it is below this, which is the year 5138, or 1973 in milliseconds. */
export const LEAST_MILLISECONDS = 1e11
