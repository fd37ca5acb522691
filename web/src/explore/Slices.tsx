import type { EChartsOption } from "echarts";
import { useMemo } from "preact/hooks";
import { Card } from "../ui/parts";
import { AXIS, Chart } from "./Chart";
import { type Cost, COST_LABELS } from "./costs";
import { ceiling, type FigureProps, useScatter } from "./scatter";

function Slice({ x, y, ...props }: FigureProps & { x: Cost; y: Cost }) {
  const { groups, tip, series, onPick } = useScatter(props);
  const option = useMemo((): EChartsOption => {
    const axis = (cost: Cost, nameGap: number) => ({
      ...AXIS,
      name: `${COST_LABELS[cost]} cost`,
      nameLocation: "middle" as const,
      nameGap,
      min: 0,
      max: ceiling(props.findings, cost),
      splitNumber: 2,
    });
    return {
      tooltip: tip,
      grid: { left: 46, right: 12, top: 12, bottom: 40 },
      xAxis: axis(x, 24),
      yAxis: axis(y, 32),
      series: series((costs) => [costs[x], costs[y]]),
    };
  }, [groups]);
  return (
    <Chart
      label={`${COST_LABELS[y]} cost against ${COST_LABELS[x]} cost`}
      height={220}
      option={option}
      onPick={onPick}
    />
  );
}

export function Slices(props: FigureProps) {
  const [first, second, third] = props.findings.weighed;
  return (
    <Card wide title="Two costs at a time" note="The same policies from three sides. The diamond is the knee.">
      <div class="thirds">
        <Slice x={first} y={second} {...props} />
        <Slice x={first} y={third} {...props} />
        <Slice x={second} y={third} {...props} />
      </div>
    </Card>
  );
}
