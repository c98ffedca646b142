const warned = /* @__PURE__ */ new Set<string>()

/** For what is likely a mistake, but cannot be an error because a released program may mean it. */
export function warnOnce(text: string): void {
  if (!warned.has(text)) console.warn(`with-pagination: ${text}`)
  warned.add(text)
}
