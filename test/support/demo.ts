import { start } from './process.ts'

/** Runs what `npm start` runs, with its data in `folder`. */
export function startDemo(folder) {
  const ports = ['--ip', '127.0.0.1', '--port', '0', '--inspector-port', '0']
  return start('node', ['scripts/start.ts', ...ports], { STATE_DIR: folder }, /Ready on (http:\/\/[\d.:]+)/)
}
