import type { ScatterSeriesOption } from "echarts";
import { useMemo } from "preact/hooks";
import { INK } from "../map/layers";
import { fixed } from "../ui/format";
import { FRONT, KNEE, SAMPLES, tooltip } from "./Chart";
import { type Cost, COST_LABELS, type Costs, type Point, type Weighed } from "./costs";
import type { Findings } from "./findings";

export interface FigureProps {
  findings: Findings;
  selected?: number;
  onSelect: (index: number) => void;
}

export function pointTip(weighed: Weighed, point: Point | undefined): string {
  return point
    ? [`Policy ${point.index}`, ...weighed.map((cost) => `${COST_LABELS[cost]} ${fixed(point.costs[cost], 3)}`)].join(
        "\n",
      )
    : "";
}

// They differ in shape and size as well as colour.
const STYLES: ScatterSeriesOption[] = [
  { name: "All policies", symbolSize: 3, itemStyle: { color: SAMPLES, opacity: 0.55 }, large: true, progressive: 0 },
  { name: "Front", symbolSize: 8, itemStyle: { color: FRONT, opacity: 1, borderColor: "#fff", borderWidth: 0.8 } },
  {
    name: "Knee",
    symbol: "diamond",
    symbolSize: 16,
    itemStyle: { color: KNEE, opacity: 1, borderColor: "#fff", borderWidth: 1.2 },
  },
  {
    name: "On the map",
    symbolSize: 21,
    silent: true,
    itemStyle: { color: "transparent", opacity: 1, borderColor: INK, borderWidth: 1.6 },
  },
];

/** What all the scatters share: the series, their tooltip, and what a click selects. */
export function useScatter({ findings, selected, onSelect }: FigureProps) {
  const groups = useMemo(() => {
    const { points, front, pareto } = findings;
    const only = (index?: number) => [...front, ...points].filter((point) => point.index === index).slice(0, 1);
    return [points, front, only(pareto.knee), only(selected)];
  }, [findings, selected]);
  return {
    groups,
    tip: tooltip((series, item) => pointTip(findings.weighed, groups[series]?.[item])),
    series: (place: (costs: Costs) => number[]) =>
      groups.map((points, i): ScatterSeriesOption => ({
        ...STYLES[i],
        type: "scatter",
        z: 3 + i,
        data: points.map(({ costs }) => place(costs)),
      })),
    onPick: (series: number, item: number) => {
      const point = groups[series]?.[item];
      if (point) onSelect(point.index);
    },
  };
}

/** A round number at or above the largest of a cost. */
export function ceiling({ points, front }: Findings, cost: Cost): number {
  const largest = [...points, ...front].reduce((most, point) => Math.max(most, point.costs[cost]), 0);
  const step = 10 ** Math.floor(Math.log10(largest));
  return largest > 0 ? Number((Math.ceil(largest / step) * step).toPrecision(2)) : 1;
}
