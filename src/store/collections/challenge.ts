export const CHALLENGE_COLLECTIONS = {};
