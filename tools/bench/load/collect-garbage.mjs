// Loaded into the bot by the memory benchmark, so that /metrics counts only what is still in use.
import { subscribe } from 'node:diagnostics_channel';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

subscribe('http.server.request.start', () => collect());
