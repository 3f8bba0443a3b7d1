// The pool's way in to the built-in engine, which loads nothing else of the command line.
import { runEngine } from './engine.ts';

await runEngine();
