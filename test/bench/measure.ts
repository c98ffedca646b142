export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}

/** Gives each name's figure for each round. The order rotates, and the warm-up rounds are dropped. */
export async function interleave(
  names: string[],
  rounds: number,
  measure: (name: string) => Promise<number>,
): Promise<Record<string, number[]>> {
  const figures = Object.fromEntries(names.map((name) => [name, []]))
  for (let round = -Math.ceil(rounds / 5); round < rounds; round++) {
    for (const turn of names.keys()) {
      const name = names.at((round + turn) % names.length)
      const figure = await measure(name)
      if (round >= 0) figures[name].push(figure)
    }
  }
  return figures
}

/** The median of the ratios within each round, so that a slow spell counts against neither side. */
export const ratio = (one: number[], other: number[]): string =>
  median(one.map((figure, round) => figure / other[round])).toFixed(2)

/** The rows that a node of PostgreSQL's EXPLAIN ANALYZE has read from tables. */
export const rowsIn = (node): number =>
  (node['Relation Name']
    ? (node['Actual Rows'] + (node['Rows Removed by Filter'] ?? 0)) * node['Actual Loops']
    : 0) + (node.Plans ?? []).reduce((sum, child) => sum + rowsIn(child), 0)

export function report(title: string, rows: Record<string, string | number>[]): void {
  const text = (cell: string | number): string => cell.toLocaleString('en')
  const lines = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(text))]
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)))
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  )
  const table = lines.map(
    (line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`,
  )
  console.log(`\n${title}\n\n${table.join('\n')}`)
}
