// Walks a filter's trees. A node with `of` is an `and`, an `or` or a `not`, and any other is a leaf.

type Leaf<Node> = Exclude<Node, { readonly of: unknown }>

const partsOf = <Node extends object>(tree: Node): Node | Node[] => (tree as { of: Node | Node[] }).of

export const isLeaf = <Node extends object>(tree: Node): tree is Leaf<Node> => !('of' in tree)

export function leavesOf<Node extends object>(trees: readonly Node[]): Leaf<Node>[] {
  return trees.flatMap((tree) => (isLeaf(tree) ? [tree] : leavesOf([partsOf(tree)].flat() as Node[])))
}

/** The same trees with each leaf changed. One under `not` must keep its kind. */
export function mapLeaves<Node extends object>(
  trees: readonly Node[],
  change: (leaf: Leaf<Node>) => Node,
): Node[] {
  function changed(tree: Node): Node {
    if (isLeaf(tree)) return change(tree)
    const parts = partsOf(tree)
    return { ...tree, of: Array.isArray(parts) ? parts.map(changed) : changed(parts) }
  }
  return trees.map(changed)
}

/** The same for a change that has to wait. */
export async function mapLeavesInTurn<Node extends object>(
  trees: readonly Node[],
  change: (leaf: Leaf<Node>) => Promise<Node>,
): Promise<Node[]> {
  const changed: Node[] = []
  for (const leaf of leavesOf(trees)) changed.push(await change(leaf))
  return mapLeaves(trees, () => changed.shift() as Node)
}
