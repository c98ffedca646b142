// A list as people type it: with a space after a comma, a comma at the end, quotes round an entry, or brackets round all.

const JSON_LIST = /^\[\s*"[^"\\]*"(?:\s*,\s*"[^"\\]*")*\s*\]$/

const IN_BRACKETS = /^\[[^[\]]*\]$|^\([^()]*\)$/

/** In quotes, an entry can have commas. In single quotes it can have apostrophes instead. */
const ENTRY = /(?:^|,) *(?:(?:"([^"]*)"|'([^']*|[^,]*)'|“([^“”]*)”) *(?=,|$)|([^,]*))/g

/** A text with no comma, or with nothing else, is one entry as it stands. */
function splitAtCommas(list: string): string[] {
  const entries = list.split(',').map((entry) => entry.trim())
  return entries.length > 1 && entries.some(Boolean) ? entries.filter(Boolean) : [list]
}

export function entriesOf(text: string): string[] {
  if (JSON_LIST.test(text)) return text.split('"').filter((_, at) => at % 2)
  const list = text.includes(',') && IN_BRACKETS.test(text) ? text.slice(1, -1) : text
  if (!/["'“]/.test(list)) return splitAtCommas(list)
  return Array.from(list.matchAll(ENTRY)).flatMap(
    ([, double, single, curly, bare]) =>
      double ?? single?.replaceAll("''", "'") ?? curly ?? (bare?.trim().replace(/^"|"$/g, '') || []),
  )
}

/** The same, and the entries with their quotes and brackets, as a program may send them on purpose. */
export const eitherEntriesOf = (text: string): string[] =>
  JSON_LIST.test(text) || !/["'“([]/.test(text)
    ? entriesOf(text)
    : [...splitAtCommas(text), ...entriesOf(text)]
