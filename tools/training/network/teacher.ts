const FEATURES = 1710;
const WIDTH = 256;
/** Outputs and inputs of each dense layer. */
const LAYERS = [
  [32, 2 * WIDTH],
  [32, 32],
  [1, 32],
] as const;

const ROW_BYTES = 2 * WIDTH;
const BODY_BYTES = LAYERS.reduce(
  (sum, [outputs, inputs]) => sum + outputs * (4 + inputs),
  (FEATURES + 1) * ROW_BYTES + 4,
);

/** Lays out a YaneuraOu K-P network (256×2-32-32) as engines/builtin/layers.ts reads one. */
export function convertTeacher(file: Buffer): Buffer {
  // The header is a version, a hash, a description with its length, and another hash.
  let at = file.length < 12 ? 0 : 16 + file.readUInt32LE(8);
  if (file.length !== at + BODY_BYTES) throw new Error('The teacher is not a K-P network of the shape 256×2-32-32.');
  const take = (length: number): Buffer => {
    at += length;
    return file.subarray(at - length, at);
  };
  const biases = take(ROW_BYTES);
  const parts = [take(FEATURES * ROW_BYTES), biases];
  take(4);
  for (const [outputs, inputs] of LAYERS) {
    parts.push(take(4 * outputs));
    const weights = take(outputs * inputs);
    const paired = Buffer.alloc(2 * weights.length);
    for (let index = 0; index < weights.length; index++) {
      const [output, input] = [Math.floor(index / inputs), index % inputs];
      paired.writeInt16LE(weights.readInt8(index), 2 * ((input & ~1) * outputs + 2 * output + (input & 1)));
    }
    parts.push(paired);
  }
  return Buffer.concat(parts);
}
