const MAX_EDITS = 2

const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '')

/** Whether so many letters added, dropped, changed or swapped make one text of the other. */
function isWithin(edits: number, one: string, other: string): boolean {
  if (one === other || edits < 1) return one === other
  if (one[0] === other[0]) return isWithin(edits, one.slice(1), other.slice(1))
  const rest = (skipOne: number, skipOther: number): boolean =>
    isWithin(edits - 1, one.slice(skipOne), other.slice(skipOther))
  return rest(1, 0) || rest(0, 1) || rest(1, 1) || (one[0] === other[1] && one[1] === other[0] && rest(2, 2))
}

/** The known name that was most likely meant: one with few letters changed, or else with a word more or less. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = lettersOf(name)
  for (let edits = 0; edits <= Math.min(MAX_EDITS, typed.length / 3); edits++) {
    const found = known.find((one) => isWithin(edits, typed, lettersOf(one)))
    if (found) return found
  }
  const isPart = (part: string, whole: string): boolean => part.length > 3 && whole.includes(part)
  return known.find((one) => isPart(typed, lettersOf(one)) || isPart(lettersOf(one), typed))
}
