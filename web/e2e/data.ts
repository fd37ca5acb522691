import { resolve } from "node:path";

/** A path in the folder of real data. */
export const dataPath = (...parts: string[]) =>
  resolve(process.env.FRONTAGE_TEST_DATA ?? "../../shared/data", ...parts);
