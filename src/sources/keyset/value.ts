/**
 * A value of a sort column, exactly as its source holds it. Drivers round 64-bit integers and drop
 * microseconds, so a SQL source never takes it from the items. Tag 0 is NULL; a source defines the rest.
 */
export interface Value {
  tag: number
  bytes: Uint8Array
  /** As an earlier release wrote it, where that differs. The checksum in a kept cursor may be of this. */
  printed?: Value
}

export const NULL: Value = { tag: 0, bytes: /* @__PURE__ */ new Uint8Array() }
