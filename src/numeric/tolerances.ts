export const LAST_DIGITS = 4 * Number.EPSILON;
export const NEAR = 1e-3;
export const COARSEST_GAIN = 1e-5;
export const PRECISION_OF_ALLOWED = 0.25;
