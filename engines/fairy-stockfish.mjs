// Runs the npm build of Fairy-Stockfish on standard input and output. Its own uci.js crashes on Node 20,
// where it tries to fetch the WebAssembly file by its path.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';

const PACKAGE = 'fairy-stockfish-nnue.wasm';
const require = createRequire(import.meta.url);

function locate(file) {
  try {
    return require.resolve(`${PACKAGE}/${file}`);
  } catch {
    console.error(`The package ${PACKAGE} is not installed`);
    process.exit(1);
  }
}

const engine = await require(locate('stockfish.js'))({ wasmBinary: readFileSync(locate('stockfish.wasm')) });
engine.addMessageListener((line) => process.stdout.write(`${line}\n`));

for await (const command of createInterface({ input: process.stdin })) {
  if (command === 'quit') break;
  engine.postMessage(command);
}
process.exit(0);
