// Why a move was bad, in words.
import type { PieceType } from 'tsshogi';
import type { Reason, Tactic } from '../../analysis/game/report.ts';
import { type Localized, localize, TEXT } from '../../locales/index.ts';

const { reasons, pieces } = TEXT;

const isKeyOf = <T extends object>(object: T, key: PropertyKey | undefined): key is keyof T =>
  key !== undefined && key in object;

export const namesOf = (types: PieceType[]) => localize((language) => types.map((type) => pieces[type][language]));

export function nameOfTactic({
  motif,
  by,
  targets: [first, second = first] = [],
  isDrop,
}: Tactic): Localized | undefined {
  if (!isKeyOf(reasons.tactics, motif) || !by || !first || !second) return undefined;
  return reasons.tactics[motif](reasons[isDrop ? 'byDrop' : 'byMove'](pieces[by]), pieces[first], pieces[second]);
}

function describeTactic(reason: Reason & { kind: 'allows-tactic' | 'missed-tactic' }): Localized {
  return reasons.withTactic[reason.kind](nameOfTactic(reason) ?? reasons.tactic);
}

function describeMaterial(reason: Reason & { kind: 'loses-piece' | 'missed-capture' }): Localized {
  const { kind, piece, also = [], inReturn = [], motif } = reason;
  const texts = kind === 'loses-piece' ? reasons.loses : reasons.wins;
  const goods = reasons.goods(namesOf([piece, ...also]), namesOf(inReturn));
  const tactic = nameOfTactic(reason);
  return tactic ? texts.tactic(tactic, goods) : texts[isKeyOf(texts, motif) ? motif : 'plain'](goods);
}

function describeKind(reason: Reason): Localized {
  switch (reason.kind) {
    case 'missed-mate':
      return reasons[reason.mayBeShorter ? 'missedMateWithin' : 'missedMate'](reason.plies);
    case 'allows-mate': {
      const mate = reasons[reason.mayBeShorter ? 'allowsMateWithin' : 'allowsMate'](reason.plies);
      return reason.motif ? reasons.mateMotifs[reason.motif](mate) : mate;
    }
    case 'loses-piece':
    case 'missed-capture':
      return describeMaterial(reason);
    case 'allows-promotion':
    case 'missed-promotion':
      return reason.file
        ? reasons.breakthrough[reason.kind](reason.file)
        : reasons.withPiece[reason.kind](pieces[reason.piece]);
    case 'allows-tactic':
    case 'missed-tactic':
      return describeTactic(reason);
    case 'allows-drop':
    case 'allows-escape':
    case 'bad-sacrifice':
    case 'costs-piece':
    case 'missed-gain':
    case 'idle-check':
      return reasons.withPiece[reason.kind](pieces[reason.piece]);
    case 'allows-chase':
    case 'missed-chase':
      return reasons.chases[reason.kind](pieces[reason.by], pieces[reason.piece]);
    case 'hasty-exchange':
      return reasons.hastyExchange(pieces[reason.piece], pieces[reason.target]);
    case 'loses-defender':
    case 'missed-defender':
      return reasons.withPiece[reason.motif ?? reason.kind](pieces[reason.piece]);
    case 'ignores-threat':
      return reasons.threats[reason.motif](pieces[reason.by], pieces[reason.piece]);
    case 'positional':
      return reason.purpose && reason.piece
        ? reasons.positionalWith(reasons.purposes[reason.purpose](pieces[reason.piece]))
        : reasons.positional;
    default:
      return reasons.plain[reason.kind];
  }
}

/** Whole sentences, with no space after the last. */
export const describeReason = (reason: Reason): Localized =>
  reason.wasThreatened ? reasons.wasThreatened(describeKind(reason)) : describeKind(reason);

/** A short noun for a kind of mistake. */
export const reasonName = (kind: Reason['kind']): Localized => reasons.names[kind];

type Lesson = keyof typeof reasons.lessons;

const LESSON_OF_KIND: Record<Reason['kind'], Lesson> = {
  'missed-mate': 'mate',
  'allows-mate': 'ownKing',
  'missed-threatmate': 'threatmate',
  'allows-threatmate': 'ownKing',
  'missed-brinkmate': 'threatmate',
  'allows-brinkmate': 'ownKing',
  'missed-attack': 'checks',
  'allows-attack': 'ownKing',
  'missed-declaration': 'declaration',
  'allows-declaration': 'declaration',
  repetition: 'repetition',
  'perpetual-check': 'repetition',
  'loses-piece': 'safety',
  'missed-capture': 'captures',
  'allows-promotion': 'camp',
  'missed-promotion': 'promotion',
  'allows-tactic': 'safety',
  'missed-tactic': 'captures',
  'allows-escape': 'captures',
  'allows-drop': 'holes',
  'bad-sacrifice': 'exchange',
  'loses-defender': 'defenders',
  'missed-defender': 'stripping',
  'ignores-threat': 'threat',
  'costs-piece': 'safety',
  'missed-gain': 'captures',
  'allows-chase': 'chased',
  'missed-chase': 'tempo',
  'idle-check': 'idleCheck',
  'hasty-exchange': 'tension',
  positional: 'compare',
};

const LESSON_OF_MOTIF: Record<string, Lesson> = {
  race: 'race',
  'ignored-threatmate': 'race',
  exchange: 'exchange',
  'left-attacked': 'threat',
  fork: 'fork',
  'king-rook-fork': 'fork',
  'silver-fork': 'fork',
  skewer: 'lines',
  pin: 'lines',
  'discovered-attack': 'lines',
  'opened-line': 'lines',
};

/** One thing to take away from a mistake. */
export function lessonOf(reason: Reason): Localized {
  const motif = 'motif' in reason ? reason.motif : undefined;
  if (motif === 'trapped') return reasons.lessons[reason.kind.startsWith('missed') ? 'hunt' : 'trap'];
  const lesson = (motif && LESSON_OF_MOTIF[motif]) ?? (reason.wasThreatened ? 'threat' : LESSON_OF_KIND[reason.kind]);
  return reasons.lessons[lesson];
}
