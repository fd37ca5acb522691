import type { BoxplotSeriesOption, EChartsOption } from "echarts";
import { useMemo, useState } from "preact/hooks";
import type { Schemas } from "../api/types";
import { INK } from "../map/layers";
import { Marks } from "../map/Legend";
import { Select } from "../ui/fields";
import { counted, fixed, percent, words } from "../ui/format";
import { Card } from "../ui/parts";
import { AXIS, Chart, FRONT, SAMPLES, TEXT, tooltip } from "./Chart";
import { type Cost, COST_LABELS, COSTS } from "./costs";
import type { Findings } from "./findings";

const SHORT_NAMES: Record<string, string> = {
  accessibility_utility: "Utility",
  land_share_deviation: "Land shares",
  floor_share_deviation: "Floor shares",
  floor_area_deviation: "Floor area",
  jobs_housing_penalty: "Jobs–housing",
  cost_accessibility: "Access. cost",
  cost_deviation: "Deviation cost",
  cost_jobs_housing: "Jobs–h. cost",
};

function HeatMap({ title, names, matrix }: { title: string; names: string[]; matrix: Schemas["CorrelationMatrix"] }) {
  const labels = names.map((name) => SHORT_NAMES[name] ?? words(name));
  const varies = (i: number) => matrix.spearman[i]?.[i] != null;
  const option = useMemo((): EChartsOption => {
    const shown = labels.filter((_, i) => varies(i));
    const rows = matrix.spearman.filter((_, i) => varies(i)).map((row) => row.filter((_, i) => varies(i)));
    const cells = rows.flatMap((row, y) => row.map((rho, x) => ({ x, y, rho: rho ?? 0 })));
    const axis = {
      ...AXIS,
      type: "category" as const,
      data: shown,
      axisLine: { show: false },
      splitLine: { show: false },
    };
    return {
      grid: { left: 86, right: 0, top: 0, bottom: 66 },
      xAxis: { ...axis, axisLabel: { ...AXIS.axisLabel, rotate: 45, interval: 0 } },
      yAxis: { ...axis, inverse: true },
      visualMap: {
        show: false,
        min: -1,
        max: 1,
        inRange: { color: ["#6a9fd0", "#b4d0e6", "#f7f6f2", "#f4c9a4", "#e8924f"] },
      },
      series: {
        type: "heatmap",
        silent: true,
        data: cells.map(({ x, y, rho }) => ({
          value: [x, y, rho],
          itemStyle: { borderColor: "#fff", borderWidth: 2 },
          label: {
            show: true,
            fontSize: 10,
            formatter: fixed(rho, 2),
            color: INK,
          },
        })),
      },
    };
  }, [matrix]);
  const constant = labels.filter((_, i) => !varies(i));
  return (
    <Card title={title} note={`Spearman’s ρ over ${counted(matrix.count, "policy", "policies")}.`}>
      {constant.length < labels.length && <Chart label={`${title}, as a heat map`} height={270} option={option} />}
      {constant.length > 0 && <p class="hint">The same in all, and left out: {constant.join(", ").toLowerCase()}.</p>}
    </Card>
  );
}

export function Correlations({ findings: { correlations } }: { findings: Findings }) {
  return (
    <>
      <HeatMap title="Correlations in all policies" names={correlations.names} matrix={correlations.all} />
      <HeatMap title="Correlations on the front" names={correlations.names} matrix={correlations.front} />
    </>
  );
}

type Parameter = Schemas["Sensitivity"]["parameters"][number];

/** `radius_m_district` is "Radius (m): district". */
function parameterLabel(name: string): string {
  const [, kind, subject] = /^(radius_m|\w+_weight|target_\w+_share|priority)_(\w+)$/.exec(name) ?? [];
  return kind && subject ? `${words(kind).replace(/ m$/, " (m)")}: ${words(subject).toLowerCase()}` : words(name);
}

function shareLabel({ min, max }: Parameter["groups"][number]): string {
  return min === max ? percent(min) : `${fixed(min * 100, 1)}–${percent(max)}`;
}

function BoxPlots({ parameter: { groups, name }, cost }: { parameter: Parameter; cost: Cost }) {
  const option = useMemo((): EChartsOption => {
    const sets = ["all", "front"] as const;
    const series = (set: (typeof sets)[number], color: string, borderColor: string): BoxplotSeriesOption => ({
      type: "boxplot",
      boxWidth: [3, 18],
      itemStyle: { color, borderColor, borderWidth: 1.2 },
      data: groups.map((group) => {
        const box = group[set]?.[cost];
        return box ? [box.whisker_low, box.q1, box.median, box.q3, box.whisker_high] : [];
      }),
    });
    const labels = groups.map((group) => (name.includes("_share_") ? shareLabel(group) : group.label));
    const crowded = labels.some((label) => label.length > 4);
    const highest = Math.max(...groups.flatMap((group) => sets.map((set) => group[set]?.[cost].whisker_high ?? 0)));
    return {
      tooltip: tooltip((set, item) => {
        const spread = groups[item]?.[sets[set] ?? "all"];
        return spread ? `${counted(spread.count, "policy", "policies")}\nMedian ${fixed(spread[cost].median, 3)}` : "";
      }),
      grid: { left: 36, right: 4, top: 28, bottom: 24 },
      xAxis: {
        ...AXIS,
        type: "category",
        data: labels,
        axisLabel: { ...AXIS.axisLabel, interval: 0, rotate: crowded ? 45 : 0 },
      },
      yAxis: {
        ...AXIS,
        name: `${COST_LABELS[cost]} cost`,
        nameTextStyle: { ...AXIS.nameTextStyle, align: "left" },
        min: 0,
        ...(highest > 0.6 ? { max: 1, interval: 0.25 } : { splitNumber: 4 }),
      },
      series: [series("all", "#eceef0", TEXT), series("front", "#6fb3bd", FRONT)],
    };
  }, [groups]);
  return (
    <Chart
      label={`Box plots of the ${COST_LABELS[cost]} cost by ${parameterLabel(name)}`}
      height={240}
      option={option}
    />
  );
}

export function Sensitivity({ findings: { sensitivity } }: { findings: Findings }) {
  const [name, setName] = useState<string>();
  const parameter = sensitivity.parameters.find((each) => each.name === name) ?? sensitivity.parameters[0];
  if (!parameter) return null;
  const choices = sensitivity.parameters.map((each) => [each.name, parameterLabel(each.name)] as const);
  return (
    <Card
      wide
      title="How much each parameter matters"
      note="Boxes at different heights mean that the parameter moves the cost."
      tools={<Select aria-label="Parameter" value={parameter.name} choices={choices} onChange={setName} />}
    >
      <Marks
        marks={[
          ["area", SAMPLES, "All policies (left)"],
          ["area", FRONT, "Front (right)"],
        ]}
      />
      <div class="thirds">
        {COSTS.map((cost) => (
          <BoxPlots key={cost} parameter={parameter} cost={cost} />
        ))}
      </div>
    </Card>
  );
}
