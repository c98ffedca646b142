import type { D1Like } from 'with-pagination/cloudflare'

// Every match is read and sorted for each page, so this bounds what a search costs.
const MAX_MATCHES = 250

const MATCHES = `SELECT id FROM city_words WHERE words >= ?1 AND words < ?1 || char(1114111) LIMIT ${MAX_MATCHES + 1}`

const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? []

/** What `city_words` holds for a name: "rio de janeiro", "de janeiro" and "janeiro". */
export const fromEachWord = (name: string): string[] =>
  wordsOf(name).map((_, at, words) => words.slice(at).join(' '))

/** Finds the cities that have a word which starts with the text. If they are many, the library walks the names for it. */
export const searchCities =
  (db: D1Like) =>
  async (text: string): Promise<string | undefined> => {
    const [start] = fromEachWord(text)
    if (!start) return '1 = 0'
    const [found] = await db.batch([db.prepare(MATCHES).bind(start)])
    const ids = ((found?.results ?? []) as { id: number }[]).map(({ id }) => id)
    return ids.length > MAX_MATCHES ? undefined : `id IN (${ids})`
  }
