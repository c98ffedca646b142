export const byId = <Type extends HTMLElement = HTMLElement>(id: string): Type =>
  document.getElementById(id) as Type

/** Strings become text nodes, so data is never read as markup. */
export function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag)
  made.append(...children)
  return made
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : `${error}`)
