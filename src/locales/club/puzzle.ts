export const en = { puzzle: {} };

export const ja: typeof en = { puzzle: {} };
