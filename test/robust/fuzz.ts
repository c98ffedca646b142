// npm run fuzz [-- runs [seed]]
import { checks, fuzz } from './parsers.ts'

const [runs = 1_000_000, seed = Date.now() % 1e6] = process.argv.slice(2).map(Number)
if (!(runs > 0 && seed >= 0)) throw new Error('The arguments are a number of runs and a seed.')

for (const name of Object.keys(checks)) {
  await fuzz(name, runs, seed).then(
    () => console.log(`${name}: ${runs.toLocaleString('en')} inputs passed, with seed ${seed}`),
    ({ message }) => {
      console.error(message)
      process.exitCode = 1
    },
  )
}
