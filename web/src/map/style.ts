import type { StyleSpecification } from "maplibre-gl";
import type { Site } from "../api/types";
import { type Layer, PAPER } from "./layers";

const BLANK: StyleSpecification = {
  version: 8,
  sources: {},
  layers: [{ id: "paper", type: "background", paint: { "background-color": PAPER } }],
};

/** Keeps our ids apart from a basemap's. */
export const OURS = "frontage-";

let basemap: Promise<StyleSpecification> | undefined;

async function fetchBasemap(url: string): Promise<StyleSpecification> {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(5000) });
    const style = (await response.json()) as Partial<StyleSpecification>;
    if (!Array.isArray(style.layers)) throw new Error("it is not a MapLibre style");
    return { ...BLANK, ...style };
  } catch (error) {
    console.warn("The basemap cannot be loaded, so the maps have none.", error);
    return BLANK;
  }
}

/** The operator's basemap, if there is one and the site is somewhere real. */
export function baseStyle(site: Site): Promise<StyleSpecification> {
  const url = document.querySelector<HTMLMetaElement>("meta[name=basemap]")?.content;
  if (!url || url.startsWith("{{") || site.crs === "local") return Promise.resolve(BLANK);
  return (basemap ??= fetchBasemap(url));
}

export function compose(base: StyleSpecification, layers: readonly Layer[]): StyleSpecification {
  // With no glyph server, MapLibre draws labels in the browser's own fonts. With one, they need a font that it has.
  const fonts = base.layers.map((layer) => (layer.type === "symbol" ? layer.layout?.["text-font"] : undefined));
  const font = (base.glyphs && fonts.find(Boolean)) || ["sans-serif"];
  const ours = layers.map(({ data, style }) => ({
    ...(style.type === "symbol" ? { ...style, layout: { ...style.layout, "text-font": font } } : style),
    id: OURS + style.id,
    source: OURS + data.name,
    ...(data.sourceLayer && { "source-layer": data.sourceLayer }),
  }));
  return {
    ...base,
    // Colours that come from the data cannot fade, so a transition would only redraw the same picture.
    transition: { duration: 0 },
    light: { anchor: "viewport", position: [1.3, 215, 35], intensity: 0.3 },
    sources: { ...base.sources, ...Object.fromEntries(layers.map(({ data }) => [OURS + data.name, data.source])) },
    layers: [...base.layers, ...ours],
  };
}
