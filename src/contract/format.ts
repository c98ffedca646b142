/** A way to write a body. */
export interface Format {
  /** The media types that it answers, in lower case. */
  readonly types: readonly string[]
  write(body: unknown): string
}
