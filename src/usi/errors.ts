import { Refusal } from '../refusal.ts';
import type { EngineProfile } from './profile.ts';

/** An engine crashed, hung or printed nonsense, and a new process may do better. The message follows "it". */
export class EngineFault extends Error {
  override readonly name = 'EngineFault';
}

export function cannotStart({ name, install }: EngineProfile, cause: EngineFault): Refusal {
  const text = {
    en: `The engine ${name} cannot be started: it ${cause.message}. ${
      install ? `To install it: ${install}` : 'Check the command in its profile.'
    }`,
    ja: `エンジン ${name} を起動できません（${cause.message}）。${
      install ? `インストール方法: ${install}` : 'エンジン設定の command を確認してください。'
    }`,
  };
  return new Refusal('engine-unavailable', text, { cause });
}

export function keepsFailing({ name }: EngineProfile, cause: EngineFault): Refusal {
  const text = {
    en: `The engine ${name} failed on a position again and again: it ${cause.message}. Try later, or tell whoever runs Kiryoku.`,
    ja: `エンジン ${name} が同じ局面で繰り返し失敗しました（${cause.message}）。時間をおいて試すか、管理者に連絡してください。`,
  };
  return new Refusal('engine-failed', text, { cause });
}

export function unknownOption({ name }: EngineProfile, option: string, known: readonly string[]): Refusal {
  return new Refusal('engine-unsupported', {
    en: `The engine ${name} has no option "${option}". Its options are: ${known.join(', ')}.`,
    ja: `エンジン ${name} にオプション「${option}」はありません。使えるオプション: ${known.join('、')}`,
  });
}

export function unsupportedSearch({ name }: EngineProfile, command: string): Refusal {
  return new Refusal('engine-unsupported', {
    en: `The engine ${name} does not support "${command}". Use another engine for this.`,
    ja: `エンジン ${name} は「${command}」に対応していません。別のエンジンを使ってください。`,
  });
}

export function queueFull(): Refusal {
  return new Refusal('engines-busy', {
    en: 'The engines have too much work waiting. Try again in a few minutes.',
    ja: 'エンジンが混み合っています。数分後にもう一度お試しください。',
  });
}

export function poolClosed(): Refusal {
  return new Refusal('engines-closed', {
    en: 'Kiryoku is shutting down. Try again once it is back.',
    ja: 'Kiryoku は終了処理中です。再起動後にもう一度お試しください。',
  });
}
