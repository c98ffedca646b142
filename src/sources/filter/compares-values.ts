/** Whether a condition compares its field with values of the field's own type. A text match and `isNull` do not. */
export const comparesValues = ({ op }: { op: string }): boolean => /^(?:eq|ne|[lg]te?|in)$/.test(op)
