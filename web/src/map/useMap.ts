import type { Map as MapLibre, StyleSpecification } from "maplibre-gl";
import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Site } from "../api/types";
import { createMap } from "./create";
import type { Layer } from "./layers";
import { baseStyle, compose, OURS } from "./style";

/** Keeps a MapLibre map in the container, drawing the layers. */
export function useMap(container: RefObject<HTMLElement>, site: Site, title: string, layers: readonly Layer[]) {
  const [ready, setReady] = useState<{ map: MapLibre; base: StyleSpecification }>();
  const [busy, setBusy] = useState(true);
  const [failure, setFailure] = useState<string>();

  useEffect(() => {
    let map: MapLibre | undefined;
    let gone = false;
    const start = (base: StyleSpecification) => {
      if (gone || !container.current) return;
      const made = (map = createMap(container.current, base, title));
      void made.once("style.load", () => setReady({ map: made, base }));
      made.on("idle", () => setBusy(false));
      made.on("error", (event) => {
        const { sourceId } = event as { sourceId?: string };
        if (sourceId?.startsWith(OURS)) setFailure(`Part of the map cannot be loaded: ${event.error.message}`);
        else console.error(event.error);
      });
    };
    baseStyle(site)
      .then(start)
      .catch(() => setFailure("The map needs WebGL 2, which this browser has not got or has switched off."));
    return () => {
      gone = true;
      map?.remove();
    };
  }, []);

  useLayoutEffect(() => {
    if (!ready) return;
    setBusy(true);
    setFailure(undefined);
    ready.map.setStyle(compose(ready.base, layers));
    ready.map.triggerRepaint();
  }, [ready, JSON.stringify(layers)]);

  return { map: ready?.map, busy: busy && !failure, failure };
}
