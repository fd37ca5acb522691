import type { FeatureCollection } from "geojson";
import { validateBytes } from "gltf-validator";
import { expect, test } from "vitest";
import type { Run } from "../src/api/types";
import { grid } from "./grid";
import { need } from "./needs";
import { binary, call, startService } from "./service";

interface Model {
  meshes?: { name: string; primitives: { attributes: { POSITION: number } }[] }[];
  accessors?: { max: number[] }[];
}

test(
  "every kind of plan's model passes the Khronos validator, and is as tall as its buildings",
  { timeout: 120_000 },
  async ({ skip }) => {
    need(binary, "FRONTAGE_BIN does not name a frontage binary", skip);
    const service = await startService();
    const [town, bare] = await Promise.all(
      [{ sample: true }, { network: grid(2) }].map((site) => call(`${service}/v1/sites`, site)),
    );
    for (const [site, policy, layer] of [
      [town, { growth: { dwellings: 300, jobs: 100 } }, "buildings"],
      [town, { preset: "practical" }, "buildings"],
      [town, {}, "lots"],
      [bare, { blocks: [{ id: [1, 2, 3, 4], far: 0 }] }, "lots"],
    ] as const) {
      const run = await call<Run>(`${service}/v1/sites/${site?.id ?? ""}/runs`, policy);
      const bytes = Buffer.from(await (await fetch(`${service}/v1/runs/${run.id}/buildings.glb`)).arrayBuffer());
      expect((await validateBytes(bytes)).issues.messages).toEqual([]);

      const { meshes = [], accessors = [] } = JSON.parse(
        bytes.toString("utf8", 20, 20 + bytes.readUInt32LE(12)),
      ) as Model;
      const tops = meshes
        .filter(({ name }) => name.startsWith("Planned"))
        .map(({ primitives }) => accessors[primitives[0]?.attributes.POSITION ?? -1]?.max[1] ?? NaN);
      const { features } = await call<FeatureCollection>(`${service}/v1/runs/${run.id}/${layer}`);
      expect(Math.max(0, ...tops)).toBeCloseTo(
        Math.max(...features.map(({ properties }) => Number(properties?.height_m))),
        2,
      );
      if ("growth" in policy) expect(meshes.map(({ name }) => name)).toContain("Today: Residential");
    }
  },
);
