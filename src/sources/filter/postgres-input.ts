// Which texts PostgreSQL reads as a value of a type. One that it cannot read aborts the whole transaction, so
// it is better not to send it.

import { parseDate } from '../../contract/date.ts'

/** Undefined if only the server can tell. */
export type Verdict = boolean | undefined

type Check = (text: string) => Verdict

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,4})?$/i
const NOT_FINITE = /^(?:nan|[+-]?inf(?:inity)?)$/i
/** Newer versions read some of these, such as `0x1F` and `1_000`. */
const OTHER_NUMBER = /^[+-]?(?:0[xob]|\d+_)/i

const otherNumber: Check = (text) => (OTHER_NUMBER.test(text) ? undefined : false)

const integer =
  (bits: number): Check =>
  (text) =>
    /^[+-]?\d+$/.test(text) ? BigInt(text) === BigInt.asIntN(bits, BigInt(text)) : otherNumber(text)

/** A float is refused if it would be rounded to infinity, or to zero. */
const float =
  (round: (value: number) => number): Check =>
  (text) => {
    if (!DECIMAL.test(text)) return NOT_FINITE.test(text) || otherNumber(text)
    const value = round(Number(text))
    return value === 0 ? !/^[^e]*[1-9]/i.test(text) : Number.isFinite(value)
  }

const CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{1,9})?(?:Z|[+-](?:0\d|1[0-5])(?::[0-5]\d){0,2})?$/

/** An hour, a minute or a second that no clock has. 24:00:00 and a leap second are left to the server. */
const NO_CLOCK = /^(?:2[5-9]|[3-9]\d):\d\d:|^\d\d:[6-9]\d:|^\d\d:\d\d:(?:6[1-9]|[7-9]\d)/

/** Without a digit, only a few words mean a time. */
const otherTime: Check = (text) =>
  /\d|infinity|epoch|now|today|tomorrow|yesterday|allballs/i.test(text) ? undefined : false

function moment(text: string): Verdict {
  const [, day, clock] = /^(\d{4}-\d\d-\d\d)(?:[ T](\S+))?$/.exec(text) ?? []
  if (!day) return !/^\d{1,4}$/.test(text) && otherTime(text)
  if (day.startsWith('0000') || !parseDate(day).toJSON()) return false
  if (clock !== undefined && NO_CLOCK.test(clock)) return false
  return clock === undefined || CLOCK.test(clock) || undefined
}

function address(text: string): Verdict {
  const [, host = '', bits = '0'] = /^([\d:.a-f]+)(?:\/(\d+))?$/i.exec(text) ?? []
  if (host.includes(':')) return Number(bits) <= 128 && URL.canParse(`http://[${host}]`)
  const octets = host.split('.')
  if (Number(bits) > 32 || octets.length > 5 || !octets.every((octet) => Number(octet) <= 255)) return false
  return /^\d+(?:\.\d+){3}$/.test(host) || (host.includes('.') || text.includes('/') ? undefined : false)
}

const CHECKS: ReadonlyMap<string, Check> = /* @__PURE__ */ (() =>
  new Map(
    Object.entries<Check>({
      smallint: integer(16),
      integer: integer(32),
      bigint: integer(64),
      numeric: (text) => DECIMAL.test(text) || NOT_FINITE.test(text) || otherNumber(text),
      real: float(Math.fround),
      'double precision': float(Number),
      boolean: (text) => /^(?:t|tr|true?|f|fa|fal|false?|y|yes?|no?|on|off?|[01])$/i.test(text),
      date: moment,
      'timestamp without time zone': moment,
      'timestamp with time zone': moment,
      'time without time zone': (text) => CLOCK.test(text) || otherTime(text),
      interval: otherTime,
    }),
  ))()

/** `type` is as PostgreSQL prints it. */
export function postgresReads(type: string, text: string): Verdict {
  if (text.includes('\0')) return false
  if (type === 'uuid') return /^(?:[\da-f]{4}-?){7}[\da-f]{4}$/i.test(text.replace(/^\{(.*)\}$/, '$1'))
  if (type === 'inet') return address(text)
  if (type === 'bytea') return /^\\x(?:[\da-f]{2})*$/i.test(text) || undefined
  // These types allow ASCII white space round a value.
  return /[^\t-~]/.test(text) && CHECKS.has(type) ? false : CHECKS.get(type)?.(text.trim())
}
