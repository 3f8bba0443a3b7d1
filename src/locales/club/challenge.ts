export const en = { challenge: {} };

export const ja: typeof en = { challenge: {} };
