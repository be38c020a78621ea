import { isServing } from './threaded.ts';

export { setImmediate as nextTurn } from 'node:timers/promises';

/** Half a frame of the desktop window. Each loop that is under way takes a step beyond it. */
const TURN_MS = 8;

let turnStart: number | undefined;

/**
 * True once the server's thread has been busy for a while, and never for the command line. A disk is read
 * synchronously, so a long loop over files lets nothing else run unless it then awaits `nextTurn()`.
 */
export function shouldGiveWay(): boolean {
  if (!isServing()) return false;
  if (turnStart === undefined) {
    turnStart = performance.now();
    setImmediate(() => (turnStart = undefined));
  }
  return performance.now() - turnStart > TURN_MS;
}
