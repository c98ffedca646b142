/** Whether a text is a number as a driver prints one, such as `-12.50` or `1e+21`. */
export const spellsNumber = (text: string): boolean => /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i.test(text)
