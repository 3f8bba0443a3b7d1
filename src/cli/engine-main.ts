// What the pool runs for the built-in engine. It starts faster than `kiryoku engine`, as it loads less.
import { runEngine } from '../engine/session.ts';

await runEngine();
