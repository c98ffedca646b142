/** A seeded source of choices (xorshift32), so that a failure repeats. */
export function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1
  const int = (bound) => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
  return {
    int,
    pick: (choices) => choices[int(choices.length)],
    chance: (percent) => int(100) < percent,
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  }
}
