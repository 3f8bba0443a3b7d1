export const FOLLOWING_COLLECTIONS = {};
