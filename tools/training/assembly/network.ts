// The network trainer's module: the whole engine, plus the teacher and the student.
export * from '../../../engines/builtin/index';
export { randomBelow, seedRandom } from './random';
export { sampleCount, startSampling, teacherScore, thinOut } from './samples';
export {
  lastActiveShare,
  lastError,
  learnSamples,
  quantiseStudent,
  randomiseStudent,
  STATE,
  STATE_BYTES,
} from './student';
export { TEACHER, TEACHER_BYTES } from './teacher';
