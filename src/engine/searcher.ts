import type { EngineTraits, Searcher } from '../usi/search.ts';
import { DEFAULT_OPTIONS, parseOption } from './options.ts';
import type { Task, Thought } from './thinker.ts';

/** The built-in search as a Searcher, with no process or USI between. It gives the results that the pool would. */
export function searcherOn(think: (task: Task) => Thought | Promise<Thought>, engine: EngineTraits): Searcher {
  return {
    engine,
    async search({ multiPv = 1, options: named = {}, ...request }) {
      const changes = Object.entries(named).map(([name, value]) => parseOption(name, String(value)));
      return think({ ...request, options: Object.assign({ ...DEFAULT_OPTIONS, multiPv }, ...changes), fresh: true });
    },
  };
}
