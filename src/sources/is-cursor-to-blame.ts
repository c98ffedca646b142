const succeeds = (work: () => Promise<unknown>): Promise<boolean> =>
  work().then(
    () => true,
    () => false,
  )

/** A store throws for a forged cursor just as for a fault of its own. So a call without it is tried beside it. */
export async function isCursorToBlame(
  withCursor: () => Promise<unknown>,
  without: () => Promise<unknown>,
): Promise<boolean> {
  return (await succeeds(without)) && !(await succeeds(withCursor))
}
