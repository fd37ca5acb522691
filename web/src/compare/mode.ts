import type { ComponentChildren } from "preact";
import type { Site } from "../api/types";

/** What each kind of comparison is given. */
export interface ModeProps {
  site: Site;
  /** The choice of comparison, for the top of the panel. */
  menu: ComponentChildren;
}
