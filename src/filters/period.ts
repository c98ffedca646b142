/** The start of a date, as a box has it while a day is typed in. */
const START = /^(?:(\d{1,3})|(\d{4})(?:-(\d)?|-(\d\d)(?:-(\d{0,2}))?)?)$/

function dayOf(year: number, month: number, day: number): Date {
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  return date
}

/** The first instant of the days that start with this text, in UTC, and the first after them. */
export function periodOf(text: string): [from: Date, to: Date] | undefined {
  const [, century, whole, tens, months, day = ''] = START.exec(text.trim()) ?? []
  const [year, month] = [whole ?? century, months ?? tens ?? '']
  if (!year) return undefined
  const least = (digits: string, length: number): number => Math.max(1, +digits.padEnd(length, '0'))
  const most = (digits: string, length: number, limit: number): number =>
    Math.min(limit, +digits.padEnd(length, '9'))
  const [lastYear, lastMonth] = [most(year, 4, 9998), most(month, 2, 12)]
  const lastDay = most(day, 2, dayOf(lastYear, lastMonth + 1, 0).getUTCDate())
  const [from, to] = [
    dayOf(least(year, 4), least(month, 2), least(day, 2)),
    dayOf(lastYear, lastMonth, lastDay + 1),
  ]
  return lastMonth > 0 && from < to ? [from, to] : undefined
}
