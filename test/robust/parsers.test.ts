import { expect, test } from 'vitest'
import { checks, fuzz } from './parsers.ts'

test.each(Object.keys(checks))('the %s parser is right about generated input', async (name) => {
  await expect(fuzz(name, 3000, 1)).resolves.toBeUndefined()
})
