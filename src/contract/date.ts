// In a query, the `+` of a zone arrives as a space unless it was escaped. Stored dates have looser zones.
const ISO =
  /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(?:(:\d\d)(?:\.(\d+))?)?(?:Z| ?UTC| ?GMT|( ?[+-]| )(\d\d)(?::?(\d\d))?(?: [a-z]+)?)?)?$/i

/** A date that is finer than a millisecond. Its number and its ISO text are exact. */
export class FineDate extends Date {
  /** The digits after the milliseconds. */
  readonly digits: string

  constructor(milliseconds: number, digits: string) {
    super(milliseconds)
    this.digits = digits
  }

  override valueOf(): number {
    return this.getTime() + Number(`0.${this.digits}`)
  }

  override toISOString(): string {
    return super.toISOString().replace('Z', `${this.digits}Z`)
  }
}

export const finerDigits = (date: Date): string => (date instanceof FineDate ? date.digits : '')

/** An ISO 8601 date, or an invalid one. Without a zone it is UTC, wherever the server stands. */
export function parseDate(text: string): Date {
  const [, day, time = '00:00', seconds = ':00', fraction = '', sign = '', hours = '00', minutes = '00'] =
    ISO.exec(text) ?? []
  // Engines take 30 February for 2 March.
  if (new Date(`${day}T00:00Z`).toJSON()?.slice(0, 10) !== `${day}`) return new Date(Number.NaN)
  const zone = `${sign.endsWith('-') ? '-' : '+'}${hours}:${minutes}`
  const milliseconds = Date.parse(`${day}T${time}${seconds}.${fraction.padEnd(3, '0').slice(0, 3)}${zone}`)
  const digits = fraction.slice(3, 12).replace(/0+$/, '')
  return digits ? new FineDate(milliseconds, digits) : new Date(milliseconds)
}

/** A stored number is taken for Unix seconds if it is below this, which is the year 5138, or 1973 in milliseconds. */
export const LEAST_MILLISECONDS = 1e11
