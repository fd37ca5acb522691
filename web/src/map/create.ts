import { Map as MapLibre, NavigationControl, ScaleControl, setWorkerUrl, type StyleSpecification } from "maplibre-gl";
import workerUrl from "maplibre-gl/dist/maplibre-gl-worker.mjs?url";
import "maplibre-gl/dist/maplibre-gl.css";
import { root } from "../api/client";
import { authorization } from "../api/key";
import { landUses } from "../uses";
import { estimateHatch, excludedHatch, hatch, PATTERN_SCALE } from "./patterns";

setWorkerUrl(workerUrl);

export function createMap(container: HTMLElement, style: StyleSpecification, title: string): MapLibre {
  const map = new MapLibre({
    container,
    style,
    attributionControl: Object.keys(style.sources).length > 0 && { compact: true },
    canvasContextAttributes: { antialias: true },
    maxPitch: 70,
    ...(matchMedia("(prefers-reduced-motion: reduce)").matches && { fadeDuration: 0 }),
    locale: { "Map.Title": title },
    // The key goes to the API alone, never to a basemap.
    transformRequest: (url) => ({ url, headers: url.startsWith(`${root}/v1/`) ? authorization() : {} }),
  });
  map.addControl(new NavigationControl({ visualizePitch: true }), "top-right");
  map.addControl(new ScaleControl({ maxWidth: 80 }), "bottom-right");
  map.on("style.load", () => {
    const add = (name: string, tile: HTMLCanvasElement) => {
      const pixels = tile.getContext("2d")?.getImageData(0, 0, tile.width, tile.height);
      if (pixels && !map.hasImage(name)) map.addImage(name, pixels, { pixelRatio: PATTERN_SCALE });
    };
    for (const use of landUses.value) add(`hatch-${use}`, hatch(use));
    add("estimated", estimateHatch());
    add("excluded", excludedHatch());
  });
  return map;
}
