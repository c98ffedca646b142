// Just enough reading of a user's SQL to see how a SELECT ends, and which columns an index uses.

// Comments, then text in any kind of quotes, then words, then single characters.
const TOKEN =
  /--.*|\/\*[\s\S]*?(?:\*\/|$)|\bE'(?:[^'\\]|\\[\s\S]|'')*'|(?:'[^']*')+|(?:"[^"]*")+|`[^`]*`|\[[^\]'"]*\]|(\$(?:[a-z_]\w*)?\$)[\s\S]*?\1|[\w$\u0080-\uffff]+|\S/gi

export interface Token {
  text: string
  /** The position after it. */
  end: number
}

/** The tokens outside all brackets, without comments. What is in brackets is one token. */
export function outerTokens(sql: string, token = TOKEN): Token[] {
  const tokens: Token[] = []
  let depth = 0
  let start = 0
  for (const { 0: text, index } of sql.matchAll(token)) {
    if (/^(?:--|\/\*|#.)/.test(text)) continue
    if (depth === 0) start = index
    if (text === '(') depth++
    if (text === ')') depth--
    const end = index + text.length
    if (depth === 0) tokens.push({ text: sql.slice(start, end), end })
  }
  return tokens
}

/** The items of a list in brackets. */
export function splitList(brackets: string): string[] {
  const list = brackets.slice(1, -1)
  const commas = outerTokens(list).flatMap(({ text, end }) => (text === ',' ? end : []))
  return [0, ...commas].map((start, at) => list.slice(start, (commas[at] ?? list.length + 1) - 1))
}

/** Every token, at any depth, comments included. */
export const allTokens = (sql: string): string[] => sql.match(TOKEN) ?? []

/** The same SQL with each token changed. `?1` is one token here. */
export const replaceTokens = (sql: string, change: (text: string) => string, token = TOKEN): string =>
  sql.replace(new RegExp(`\\?\\d+|${token.source}`, token.flags), (text) => change(text))

/** The same SQL without comments or line breaks, but for those in quotes. */
export function onOneLine(sql: string): string {
  const spaced = new RegExp(`${TOKEN.source}|\\s+`, TOKEN.flags)
  return sql.replace(spaced, (text) => (/^(?:--|\/\*|\s)/.test(text) ? ' ' : text))
}

/** The statement without its closing semicolon, so that it can stand in brackets. */
export function withoutSemicolon(sql: string, token = TOKEN): string {
  if (!sql.includes(';')) return sql
  const tokens = outerTokens(sql, token)
  const last = tokens.findLast(({ text }) => text !== ';')
  return tokens.at(-1)?.text === ';' ? sql.slice(0, last?.end) : sql
}
