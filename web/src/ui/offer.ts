import { signal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Call } from "../api/curl";

interface Download {
  label: string;
  files: { format: string; path: string; name: string }[];
}

/** What can be taken away from the present screen. */
export interface Offer {
  downloads: Download[];
  calls: Call[];
}

const NOTHING: Offer = { downloads: [], calls: [] };
export const offered = signal(NOTHING);

export function useOffer(offer: Offer | undefined): void {
  useEffect(() => {
    offered.value = offer ?? NOTHING;
    return () => (offered.value = NOTHING);
  }, [JSON.stringify(offer)]);
}

function fileName(label: string, extension: string): string {
  return `${label.toLowerCase().replaceAll(" ", "-")}.${extension}`;
}

export function layerDownload(label: string, path: string): Download {
  const files = [
    { format: "GeoJSON", path, name: fileName(label, "geojson") },
    { format: "CSV", path: `${path}?format=csv`, name: fileName(label, "csv") },
  ];
  return { label, files };
}

export function fileDownload(label: string, path: string, format: "JSON" | "CSV" | "GeoPackage" = "JSON"): Download {
  const extension = format === "GeoPackage" ? "gpkg" : format.toLowerCase();
  return { label, files: [{ format, path, name: fileName(label, extension) }] };
}
