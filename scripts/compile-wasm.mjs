// Compiles AssemblyScript to WebAssembly: `node scripts/compile-wasm.mjs ENTRY OUTPUT`.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

const [entry, output, ...extra] = process.argv.slice(2);

/** Node does not inline WebAssembly calls, so the many small functions that keep the source readable are inlined here. */
class InlineSmallFunctions {
  afterCompile(module) {
    binaryen.setOptimizeLevel(3);
    binaryen.setShrinkLevel(0);
    binaryen.setAlwaysInlineMaxSize(30);
    binaryen.setFlexibleInlineMaxSize(120);
    binaryen.setAllowInliningFunctionsWithLoops(true);
    module.optimize();
  }
}

const flags = [
  '-O3',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--noAssert',
  '--use',
  'abort=',
  '--disableWarning',
  '112',
];
const { error } = await asc.main([entry, '--outFile', output, ...flags, ...extra], {
  stderr: process.stderr,
  transforms: [InlineSmallFunctions],
});
if (error) process.exit(1);
