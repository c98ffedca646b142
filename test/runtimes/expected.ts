// Builders for the responses that the tables of cases expect.
export const page = (status, contentRange, body, headers = {}) => ({
  status,
  body,
  headers: { 'content-range': contentRange, ...headers },
})
export const problem = (status, code, detail, contentRange = null) => ({
  status,
  problem: { code, detail },
  headers: { 'content-type': 'application/problem+json', 'content-range': contentRange },
})
export const third = page(200, 'items 4-5/11', [4, 5])
export const range = (value) => ({ range: value })
export const links = (queries) => ({
  link: Object.entries(queries)
    .map(([rel, query]) => `<ORIGIN${query}>; rel="${rel}"`)
    .join(', '),
})
