/** Of some of the default uses. */
export const COLOURS = { residential: "#F7E27A", industrial: "#9B6FB8" };
