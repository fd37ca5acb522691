import type { EChartsOption, LineSeriesOption } from "echarts";
import { useMemo, useRef, useState } from "preact/hooks";
import { Card } from "../ui/parts";
import { Chart, LEGEND, RULE, TEXT } from "./Chart";
import { type Cost, COST_LABELS, type Costs, type Weighed } from "./costs";
import { project } from "./projection";
import { ceiling, type FigureProps, useScatter } from "./scatter";

type Corner = [number, number, number];
const axesOf = ([x, y, z]: Weighed): [Cost, Corner][] => [
  [x, [1, 0, 0]],
  [y, [0, 1, 0]],
  [z, [0, 0, 1]],
];
const GRID_STEPS = [0, 0.25, 0.5, 0.75, 1];

/** The floor's grid, the cube's other edges, and the three labelled axes from the origin. */
function cubeLines(weighed: Weighed, limits: Costs, place: (corner: Corner) => number[]): LineSeriesOption[] {
  const line = { type: "line", silent: true, symbol: "none", z: 1 } as const;
  const faint: Corner[][] = [
    ...GRID_STEPS.flatMap((t): Corner[][] => [
      [
        [t, 0, 0],
        [t, 1, 0],
      ],
      [
        [0, t, 0],
        [1, t, 0],
      ],
    ]),
    [
      [1, 0, 0],
      [1, 0, 1],
      [0, 0, 1],
      [0, 1, 1],
      [0, 1, 0],
    ],
    [
      [1, 0, 1],
      [1, 1, 1],
      [0, 1, 1],
    ],
    [
      [1, 1, 0],
      [1, 1, 1],
    ],
  ];
  const outward = (end: Corner) => ((place(end)[0] ?? 0) < 0 ? "left" : "right");
  const label = (formatter: string, position: "top" | "bottom" | "left" | "right") => ({
    show: true,
    formatter,
    position,
    distance: 6,
    color: TEXT,
    fontSize: 12,
    lineHeight: 14,
    textBorderColor: "#fff",
    textBorderWidth: 3,
  });
  return [
    ...faint.map((corners) => ({ ...line, data: corners.map(place), lineStyle: { color: RULE, width: 1 } })),
    ...axesOf(weighed).map(([cost, end]) => ({
      ...line,
      z: 8,
      symbol: "circle",
      color: TEXT,
      lineStyle: { width: 1 },
      data: [
        { value: place([0, 0, 0]), label: label("0", "bottom") },
        {
          value: place(end),
          label: label(`${COST_LABELS[cost]}\ncost ${limits[cost]}`, end[2] ? "top" : outward(end)),
        },
      ],
    })),
  ];
}

/** A 3D scatter, projected here and drawn flat: the WebGL charts need `eval`, which the page's policy forbids. */
export function Cube(props: FigureProps) {
  const [{ turn, tilt }, setAngles] = useState({ turn: 35, tilt: 20 });
  const drag = useRef<{ x: number; y: number; turn: number; tilt: number }>();
  const { groups, tip, series, onPick } = useScatter(props);
  const { weighed } = props.findings;
  const limits = useMemo(
    () => Object.fromEntries(weighed.map((cost) => [cost, ceiling(props.findings, cost)])) as Costs,
    [props.findings],
  );
  const option = useMemo((): EChartsOption => {
    const place = (corner: Corner) => project(corner, turn, tilt);
    const scaled = (costs: Costs) => place(weighed.map((cost) => costs[cost] / limits[cost]) as Corner);
    const reach = Math.abs(place([1, 1, 1])[1] - place([1, 1, 0])[1]) / 2 + 0.71 * Math.sin((tilt * Math.PI) / 180);
    return {
      tooltip: tip,
      legend: LEGEND,
      grid: { left: 84, right: 84, top: 36, bottom: 22 },
      xAxis: { show: false, min: -0.75, max: 0.75 },
      yAxis: { show: false, min: -reach, max: reach },
      series: [...series(scaled), ...cubeLines(weighed, limits, place)],
    };
  }, [groups, turn, tilt]);

  const rotate = (nextTurn: number, nextTilt: number) =>
    setAngles({ turn: nextTurn, tilt: Math.min(Math.max(nextTilt, 0), 90) });
  const onPointerMove = ({ buttons, clientX, clientY }: PointerEvent) => {
    const from = drag.current;
    if (from && buttons) rotate(from.turn + (clientX - from.x) / 2, from.tilt + (clientY - from.y) / 2);
    else drag.current = undefined;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const step = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] }[event.key];
    if (!step) return;
    event.preventDefault();
    rotate(turn + (step[0] ?? 0), tilt + (step[1] ?? 0));
  };
  return (
    <Card
      wide
      title="Every policy, by its three costs"
      note="Nearer 0 is better. Drag, or use the arrow keys, to turn the cube; pick a dot to see its plan."
    >
      <div
        class="turnable"
        role="group"
        aria-label="Turn the cube"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerMove={onPointerMove}
        onPointerDown={({ clientX, clientY }) => (drag.current = { x: clientX, y: clientY, turn, tilt })}
      >
        <Chart label="3D scatter of all policies and the front" height={380} option={option} onPick={onPick} />
      </div>
    </Card>
  );
}
