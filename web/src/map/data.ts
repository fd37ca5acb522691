import type { GeoJSON } from "geojson";
import type { SourceSpecification } from "maplibre-gl";
import { root } from "../api/client";
import type { Site } from "../api/types";

const WHOLE_SEGMENTS = 15_000;
const WHOLE_BLOCKS = 4_000;
const DEEPEST_TILES = 16;

/** A site does not say how large these or its overlays are, and a small one may have many buildings around it. */
const ALWAYS_TILED = ["buildings", "places", "context"];

/** Features for the map. A name that stays the same lets new data replace the old without a flash. */
export interface Data {
  name: string;
  source: SourceSpecification;
  sourceLayer?: string;
}

/**
 * A layer of the API: whole if the site is small, and as vector tiles if it is big.
 * Given `properties`, tiles have only those, so list all that the styles, tips and picks read.
 */
export function layerData(
  site: Site,
  kind: "sites" | "runs" | "studies",
  owner: string,
  layer: string,
  properties?: readonly string[],
): Data {
  const name = `${kind}-${layer}`;
  const ofStreets = layer === "segments" || layer === "repairs";
  const isSmall = ofStreets ? site.segment_count <= WHOLE_SEGMENTS : site.block_count <= WHOLE_BLOCKS;
  if (isSmall && !ALWAYS_TILED.includes(layer) && !layer.startsWith("overlay_")) {
    return wholeData(name, `/v1/${kind}/${owner}/${layer}`);
  }
  // Not from the TileJSON, whose absolute URL is wrong behind a proxy that the server has not been told of.
  const sourceLayer = layer === "agreement/blocks" ? "agreement" : layer;
  const query = properties ? `?properties=${properties.join(",")}` : "";
  const tiles = [`${root}/v1/ogc/collections/${owner}_${sourceLayer}/tiles/{z}/{x}/{y}${query}`];
  return { name, source: { type: "vector", tiles, maxzoom: DEEPEST_TILES }, sourceLayer };
}

export function wholeData(name: string, path: string): Data {
  return { name, source: { type: "geojson", data: root + path } };
}

export function localData(name: string, data: GeoJSON): Data {
  return { name, source: { type: "geojson", data } };
}
