export const en = { following: {} };

export const ja: typeof en = { following: {} };
