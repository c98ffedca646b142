import { freePort, start } from './process.ts'

/** Runs what `npm start` runs, with its data in `folder`. */
export async function startDemo(folder) {
  const ports = ['--ip', '127.0.0.1', '--port', await freePort(), '--inspector-port', await freePort()]
  return start('node', ['scripts/start.ts', ...ports], { STATE_DIR: folder }, /Ready on (http:\/\/[\d.:]+)/)
}
