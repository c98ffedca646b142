// Seeded text for parsers: well-formed pieces, put together and then damaged.
const NUMBERS = [
  '0',
  '1',
  '2',
  '5',
  '7',
  '10',
  '007',
  '22',
  '23',
  '99',
  '1001',
  '9007199254740991',
  '9007199254740992',
  '9'.repeat(30),
  '9'.repeat(400),
]
const JUNK = [
  ...' \t-=,;*/"\\<>[]{}%&+.:?#()\'$_xE0',
  '%20',
  '%00',
  '%0d%0a',
  '%ff',
  '%C3%A5',
  'å',
  'NaN',
  '__proto__',
  'constructor',
]

/** Leaves a text as it is, or makes up to three changes to it. */
export function damage(random, text, percent = 60) {
  let result = text
  for (let changes = random.chance(percent) ? 1 + random.int(3) : 0; changes > 0; changes--) {
    const at = random.int(result.length + 1)
    const tail = result.slice(at + random.int(3))
    result =
      result.slice(0, at) +
      random.pick([
        random.pick(JUNK),
        random.pick(JUNK),
        '',
        result.slice(random.int(at), at),
        tail.toUpperCase(),
      ]) +
      tail
  }
  return result
}

export const number = (random) => (random.chance(80) ? `${random.int(26)}` : random.pick(NUMBERS))

export const span = (random) =>
  random.pick([
    `${number(random)}-${number(random)}`,
    `${random.int(5)}-${number(random)}`,
    `${number(random)}-`,
    `${number(random)}-*`,
    `-${number(random)}`,
  ])
