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

/** The teacher's activation of 1 and weight of 1, and the engine's: see engines/builtin/network.ts. */
const ACTIVATION_RATIO = 1024 / 127;
const WEIGHT_RATIO = 2048 / 64;
/** The teacher's output is 24 to a point with a pawn at 90, and the engine's a logit of 900 points with a pawn at 100. */
const OUTPUT_RATIO = (127 * 2048) / (24 * 0.9 * 900);

/**
 * The teacher in the engine's own number format, so that the search can run on it as a referee. It differs from the
 * teacher only by rounding. It is for measurements, and must never be shipped or trained from.
 */
export function teacherAsNetwork(file: Buffer): Buffer {
  const model = convertTeacher(file);
  let at = 0;
  function rescale(count: number, bytes: 2 | 4, ratio: number, shift = 0): void {
    for (const end = at + count * bytes; at < end; at += bytes) {
      model.writeIntLE(Math.round((model.readIntLE(at, bytes) + shift) * ratio), at, bytes);
    }
  }
  rescale((FEATURES + 1) * WIDTH, 2, ACTIVATION_RATIO);
  for (const [outputs, inputs] of LAYERS) {
    const ratio = outputs === 1 ? OUTPUT_RATIO : WEIGHT_RATIO;
    // The teacher rounds each hidden unit down, by half of 64 on average.
    rescale(outputs, 4, ratio * ACTIVATION_RATIO, outputs === 1 ? 0 : -28);
    rescale(outputs * inputs, 2, ratio);
  }
  return model;
}
