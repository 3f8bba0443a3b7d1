// The search's margins. They are variables so that tools/training/margins.ts can try other values in self-play.
// Scores are in points with a pawn at 100, reductions in 1024ths of a ply, and gaps in 256ths of a logit.

/** Half the width of the root's first window. */
export const window = 60;
/** For each ply of depth: a position this far above beta is not searched. */
export const reverseFutility = 150;
/** For each squared ply: a position this far below alpha gets only its captures searched. */
export const razor = 400;
/** A pass is tried only this far above beta. */
export const passMargin = 120;

/** A quiet move is not tried this far below alpha, with a step for each ply. */
export const futilityBase = 280;
export const futilityStep = 130;
/** What a capture past the horizon may gain besides the piece. */
export const captureHope = 110;
/** What a quiet move may lose on its square for each squared ply, and a check or capture for each ply. */
export const quietExchange = 45;
export const forcingExchange = 520;

/** Quiet moves are tried up to this number, with a step in quarters for each squared ply. */
export const moveCountBase = 6;
export const moveCountStep = 6;
/** Nor are they tried past this gap to the likeliest, with a step for each ply. Checks and captures are allowed more. */
export const gapBase = 1100;
export const gapStep = 400;
export const forcingGap = 800;
/** In 256ths: how much a move's history adds to its logit. */
export const historyWeight = 18;

/** A late move's reduction: a base, more by depth and lateness, by its gap, and where a cut-off is expected. */
export const reductionBase = 400;
export const reductionScale = 12;
export const reductionByGap = 36;
export const reductionIfCut = 900;
/** And less if it checks or captures. */
export const forcingRelief = 1600;
