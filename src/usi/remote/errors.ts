import { Refusal } from '../../refusal.ts';

export function noWorker(unlikeWorkers: number): Refusal {
  if (unlikeWorkers > 0) {
    return new Refusal('no-worker', {
      en: 'No worker with the right engine is running. Try again later, or ask whoever runs Kiryoku to give its workers the same version, engine profile and models.',
      ja: '同じエンジンを使うワーカーが動いていません。時間をおいて試すか、ワーカーのバージョン、エンジン設定、モデルをそろえるよう管理者に依頼してください。',
    });
  }
  return new Refusal('no-worker', {
    en: 'No worker is running, so no engine is available. Try again later, or ask whoever runs Kiryoku to start `kiryoku worker`.',
    ja: 'ワーカーが動いていないため、エンジンを利用できません。時間をおいて試すか、管理者に kiryoku worker の起動を依頼してください。',
  });
}

export function noAnswer(): Refusal {
  return new Refusal('worker-too-slow', {
    en: 'The workers did not answer in time. Try again later, or tell whoever runs Kiryoku.',
    ja: 'ワーカーから時間内に応答がありませんでした。時間をおいて試すか、管理者に連絡してください。',
  });
}

export function noRedisUrl(): Refusal {
  return new Refusal('no-redis', {
    en: "A worker takes its jobs from Redis. Set REDIS_URL to the same address as the bot's, in the environment or in .env.",
    ja: 'ワーカーは Redis から仕事を受け取ります。環境変数または .env の REDIS_URL に、ボットと同じURLを設定してください。',
  });
}
