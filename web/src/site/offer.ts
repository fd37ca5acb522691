import type { Site } from "../api/types";
import { words } from "../ui/format";
import { fileDownload, layerDownload, type Offer } from "../ui/offer";

export function siteOffer(site: Site): Offer {
  const path = `/v1/sites/${site.id}`;
  const ofToday = [...(site.today ? ["buildings"] : []), ...(site.context_bbox ? ["places", "context"] : [])];
  const layers = ["segments", "blocks", ...ofToday, ...(site.register ? ["register"] : []), "repairs"];
  return {
    downloads: [
      fileDownload("Whole site", `${path}/geopackage`, "GeoPackage"),
      ...layers.map((layer) => layerDownload(words(layer), `${path}/${layer}`)),
      ...(site.context_bbox ? [fileDownload("Indicators", `${path}/indicators`)] : []),
    ],
    calls: [
      { label: "This site", path },
      { label: "Its repairs", path: `${path}/repairs` },
    ],
  };
}
