import { existsSync, readFileSync } from 'node:fs';

const STAT = '/proc/self/stat';
/** Linux reports times in hundredths of a second on every common processor. */
const TICKS_A_SECOND = 100;

/** The user and system time of every child process that has ended. Only Linux tells; elsewhere it is NaN. */
function childSeconds(): number {
  if (!existsSync(STAT)) return Number.NaN;
  const stat = readFileSync(STAT, 'utf8');
  // The fields after the program's name start with the third; cutime and cstime are the 16th and 17th.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / TICKS_A_SECOND;
}

/** CPU seconds that `work` takes, here and in child processes. It must end the children that it starts. */
export async function measureCpu<T>(work: () => Promise<T>) {
  const childrenBefore = childSeconds();
  const ownBefore = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(ownBefore);
  return { result, childSeconds: childSeconds() - childrenBefore, ownSeconds: (user + system) / 1e6 };
}
