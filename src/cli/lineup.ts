import { TEXT } from '../language.ts';
import { DEFAULT_SHAPE } from '../play/council/shape.ts';
import { type Shape, seatsOf } from '../play/council/votes.ts';
import type { Lineup } from '../play/opponents/opponent.ts';
import { Refusal } from '../refusal.ts';
import { EnginePool, type PoolOptions } from '../usi/pool.ts';
import { DEFAULT_ENGINE, type EngineProfile, loadProfile } from '../usi/profile.ts';

interface LineupSettings {
  engine: string;
  engines: number;
  council?: Shape;
  councilEngines?: readonly string[];
}

const isBuiltIn = ({ command }: EngineProfile): boolean => command.some((word) => word.endsWith('engine-main.js'));

function tooManyGuests(guests: number, seats: number): Refusal {
  return new Refusal('bad-setting', TEXT.council.tooManyGuests(guests, seats));
}

/** The engines that the council and the classic need beside the main one. None starts until it is asked for a move. */
export function openLineup(settings: LineupSettings, onFault?: PoolOptions['onFault']) {
  const { council: shape = DEFAULT_SHAPE, councilEngines = [] } = settings;
  if (councilEngines.length > seatsOf(shape)) throw tooManyGuests(councilEngines.length, seatsOf(shape));
  const open = (name: string) => new EnginePool(loadProfile(name), { size: settings.engines, onFault });
  const guests = councilEngines.map(open);
  const builtIn = isBuiltIn(loadProfile(settings.engine)) ? undefined : open(DEFAULT_ENGINE);
  const lineup: Lineup = { shape, builtIn, guests };
  return { ...lineup, close: () => Promise.all([builtIn, ...guests].map((pool) => pool?.close())) };
}
