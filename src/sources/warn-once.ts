const warned = /* @__PURE__ */ new Set<string>()

/** For what is likely a mistake, but cannot be an error. Texts of one `kind` are given once between them. */
export function warnOnce(text: string, kind = text): void {
  if (!warned.has(kind)) console.warn(`with-pagination: ${text}`)
  warned.add(kind)
}
