import type { EChartsOption } from "echarts";
import { BoxplotChart, HeatmapChart, LineChart, ParallelChart, ScatterChart } from "echarts/charts";
import { GridComponent, LegendComponent, TooltipComponent, VisualMapContinuousComponent } from "echarts/components";
import { type ECharts, init, use } from "echarts/core";
import { CanvasRenderer } from "echarts/renderers";
import { useEffect, useRef } from "preact/hooks";

use([BoxplotChart, HeatmapChart, LineChart, ParallelChart, ScatterChart]);
use([GridComponent, LegendComponent, TooltipComponent, VisualMapContinuousComponent, CanvasRenderer]);

export const TEXT = "#566270";
export const RULE = "#e4e3de";
export const FRONT = "#0f6674";
export const KNEE = "#d9600f";
export const SAMPLES = "#aeb6bf";

export const AXIS = {
  axisLine: { lineStyle: { color: SAMPLES }, onZero: false },
  axisTick: { show: false },
  axisLabel: { color: TEXT, fontSize: 11 },
  splitLine: { lineStyle: { color: RULE } },
  nameTextStyle: { color: TEXT, fontSize: 12 },
};

export const LEGEND = {
  top: 0,
  left: "center",
  padding: [4, 0],
  itemHeight: 11,
  itemWidth: 16,
  textStyle: { color: TEXT },
  selectedMode: false,
};

/** Tooltips are painted on the canvas, so nothing in them can be markup. */
export function tooltip(text: (series: number, item: number) => string): EChartsOption["tooltip"] {
  return {
    renderMode: "richText",
    confine: true,
    borderColor: SAMPLES,
    textStyle: { fontSize: 12 },
    formatter: (item) => (Array.isArray(item) ? "" : text(item.seriesIndex ?? 0, item.dataIndex)),
  };
}

interface Props {
  label: string;
  height: number;
  /** Drawn again whenever it is a new object. */
  option: EChartsOption;
  onPick?: (series: number, item: number) => void;
}

export function Chart({ label, height, option, onPick }: Props) {
  const element = useRef<HTMLDivElement>(null);
  const chart = useRef<ECharts>();
  const pick = useRef(onPick);
  pick.current = onPick;

  useEffect(() => {
    if (!element.current) return;
    const made = (chart.current = init(element.current));
    made.on("click", ({ seriesIndex = 0, dataIndex }) => pick.current?.(seriesIndex, dataIndex));
    const watcher = new ResizeObserver(() => made.resize());
    watcher.observe(element.current);
    return () => {
      watcher.disconnect();
      made.dispose();
    };
  }, []);
  useEffect(() => {
    const { fontFamily } = getComputedStyle(document.body);
    chart.current?.setOption({ animation: false, textStyle: { fontFamily }, ...option }, { notMerge: true });
  }, [option]);

  return <div class="chart" role="img" aria-label={label} style={{ height }} ref={element} />;
}
