import { createInterface } from 'node:readline';
import { UsiSession } from '../engine/session.ts';
import { SearchThread } from '../engine/thread.ts';

export const STYLE_NAMES = ['close', 'natural', 'council', 'classic'] as const;

/** Speaks USI on standard input and output until `quit` or the end of the input. */
export async function runEngine(style?: string): Promise<void> {
  const thread = new SearchThread();
  const plain = { name: 'Kiryoku', ready: thread.ready, think: thread.think.bind(thread) };
  const mind = style ? (await import('./styles.ts')).inStyle(style, plain) : plain;
  const session = new UsiSession(mind, (lines) => process.stdout.write(`${lines.join('\n')}\n`));
  for await (const line of createInterface({ input: process.stdin })) {
    if (!session.receive(line)) break;
  }
  await session.finish();
  await thread.close();
  process.stdin.destroy();
}
