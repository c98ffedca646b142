// The text of each error and warning in the source, with … for what is known only at run time.
import { globSync, readFileSync } from 'node:fs'
import { parseAst } from 'vitest/node'

const rule = (text) => (name) => `${name} must be ${text}`

/** For each way to report something, its text from those of its arguments. */
const REPORTERS = {
  demand: (_ok, name, rule) => `${name} must be ${rule}`,
  demandInteger: rule('an integer of … or more'),
  demandList: (name, _list, of) => `${name} must be an array of ${of}`,
  demandNoOthers: (name) => `each key of ${name} must be a known option`,
  invalid: (name, rule) => `${name} must be ${rule}`,
  badSort: (name, rule) => `${name} must be ${rule}`,
  unsatisfiable: (reason) => `Range ${reason}.`,
  PaginationError: (_code, detail) => detail,
  Refusal: (_table, problem) => `the table … cannot be counted: ${problem}`,
  ...Object.fromEntries(
    ['Error', 'TypeError', 'mistake', 'invalidFilter', 'tooCostly', 'warnOnce'].map((name) => [
      name,
      (text) => text,
    ]),
  ),
}

function* nodesIn(node) {
  if (!node || typeof node !== 'object') return
  if (node.type) yield node
  for (const child of Object.values(node)) yield* nodesIn(child)
}

function textOf(node, constants) {
  if (node?.type === 'Literal') return `${node.value}`
  if (node?.type === 'BinaryExpression' && node.operator === '+')
    return textOf(node.left, constants) + textOf(node.right, constants)
  if (node?.type === 'TemplateLiteral')
    return node.quasis
      .map(({ value, tail }, at) => value.cooked + (tail ? '' : textOf(node.expressions[at], constants)))
      .join('')
  const constant = constants.findLast(
    ({ id, end }) => node?.name && id.name === node.name && end < node.start,
  )
  return constant ? textOf(constant.init, constants) : '…'
}

const files = globSync('src/**/*.ts').map((path) => [
  ...nodesIn(parseAst(readFileSync(path, 'utf8'), { lang: 'ts' })),
])

const calls = files.flatMap((nodes) => {
  const constants = nodes.filter(({ type }) => type === 'VariableDeclarator')
  return nodes
    .filter(({ callee }) => callee?.name)
    .map(({ callee, arguments: given }) => ({
      name: callee.name,
      texts: given.map((one) => textOf(one, constants)),
    }))
})

export const messages = calls
  .filter(({ name }) => Object.hasOwn(REPORTERS, name))
  .map(({ name, texts }) => REPORTERS[name](...texts).replace('with-pagination: ', ''))

export const codes = calls.flatMap(({ name, texts }) => {
  const code = { PaginationError: texts[0], PageError: texts[0], invalid: texts[3] }[name]
  return /^[a-z]+(?:_[a-z]+)+$/.test(code) ? code : []
})

/** Every other text too, for the messages that are put together in several steps. */
export const allTexts = files.flatMap((nodes) =>
  nodes.filter(({ type }) => /^(?:Template)?Literal$/.test(type)).map((node) => textOf(node, [])),
)
