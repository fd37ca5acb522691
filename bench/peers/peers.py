"""Runs one peer on one task: peers.py PEER TASK_FILE OUTCOME_FILE.

Only one peer need be installed, so each function imports its own.
"""

import json
import math
import resource
import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from importlib import import_module
from itertools import combinations
from pathlib import Path

OVER_LIMIT_STATUS = 3
# cityseer has no unlimited radius. No route on these networks is this long.
CITYSEER_UNLIMITED_M = 200_000
# cityseer wants a projected system. Any in metres will do.
METRE_SYSTEM = 32631


@dataclass
class Segment:
    start: int
    end: int
    length_m: float
    points: list[list[float]]


@dataclass
class Task:
    segments: list[Segment]
    radii_m: list[int]
    limit_s: float


@dataclass
class Outcome:
    seconds: float = 0
    peak_mb: float = 0
    choice: list[list[float]] = field(default_factory=list)
    total_depth: list[list[float]] = field(default_factory=list)


@contextmanager
def timed(outcome: Outcome, limit_s: float) -> Iterator[None]:
    """Times a computation. The alarm has no handler, so it ends native code too."""
    signal.setitimer(signal.ITIMER_REAL, limit_s)
    start = time.perf_counter()
    yield
    outcome.seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    status = Path("/proc/self/status")
    if status.exists():
        outcome.peak_mb = int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024


def depths(closeness: list[float]) -> list[float]:
    return [1 / value if value > 0 else 0 for value in closeness]


def igraph_segments(task: Task, outcome: Outcome) -> None:
    """Routes between midpoints, as ours do: a vertex is a segment."""
    meeting: defaultdict[int, set[int]] = defaultdict(set)
    for index, segment in enumerate(task.segments):
        meeting[segment.start].add(index)
        meeting[segment.end].add(index)
    steps = [pair for arms in meeting.values() for pair in combinations(arms, 2)]
    lengths = [segment.length_m for segment in task.segments]
    weights = [(lengths[a] + lengths[b]) / 2 for a, b in steps]
    graph = import_module("igraph").Graph(n=len(lengths), edges=steps)
    with timed(outcome, task.limit_s):
        for radius in task.radii_m:
            options = {"weights": weights, "cutoff": radius or None}
            outcome.choice.append(graph.betweenness(**options))
            closeness = graph.closeness(normalized=False, **options)
            outcome.total_depth.append(depths(closeness))


def igraph_junctions(task: Task, outcome: Outcome) -> None:
    """Routes between junctions, igraph's quickest way: an edge is a segment."""
    edges = [(segment.start, segment.end) for segment in task.segments]
    weights = [segment.length_m for segment in task.segments]
    graph = import_module("igraph").Graph(edges=edges)
    closeness = []
    with timed(outcome, task.limit_s):
        for radius in task.radii_m:
            options = {"weights": weights, "cutoff": radius or None}
            outcome.choice.append(graph.edge_betweenness(**options))
            closeness.append(graph.closeness(normalized=False, **options))
    for depth in map(depths, closeness):
        outcome.total_depth.append([(depth[a] + depth[b]) / 2 for a, b in edges])


def cityseer(task: Task, outcome: Outcome) -> None:
    line_string = import_module("shapely").LineString
    primal = import_module("networkx").MultiGraph(crs=METRE_SYSTEM)
    for index, segment in enumerate(task.segments):
        start, end = str(segment.start), str(segment.end)
        for node, (x, y) in (start, segment.points[0]), (end, segment.points[-1]):
            primal.add_node(node, x=x, y=y)
        primal.add_edge(start, end, key=index, geom=line_string(segment.points))
    dual = import_module("cityseer.tools.graphs").nx_to_dual(primal)
    io = import_module("cityseer.tools.io")
    nodes, _, structure = io.network_structure_from_nx(dual)
    networks = import_module("cityseer.metrics.networks")
    distances = [radius or CITYSEER_UNLIMITED_M for radius in task.radii_m]
    with timed(outcome, task.limit_s):
        nodes = networks.centrality_simplest(
            structure,
            nodes,
            distances=distances,
            closeness={"density": "1", "farness": "c"},
            betweenness={"betweenness": "1"},
            postprocess={},
        )
    nodes = nodes.set_index("primal_edge_idx").reindex(range(len(task.segments)))
    for distance in distances:
        outcome.choice.append(nodes[f"cc_betweenness_{distance}_ang"].tolist())
        outcome.total_depth.append(nodes[f"cc_farness_{distance}_ang"].tolist())


def sdna(task: Task, outcome: Outcome) -> None:
    shapefile = import_module("shapefile")
    with shapefile.Writer("sdna_in", shapeType=shapefile.POLYLINE) as writer:
        writer.field("segment", "N")
        for index, segment in enumerate(task.segments):
            writer.line([segment.points])
            writer.record(index)
    radii = [str(radius or "n") for radius in task.radii_m]
    config = f"radii={','.join(radii)};metric=ANGULAR;nohull"
    program = Path(sys.executable).with_name("sdnaintegral")
    command = [str(program), "-i", "sdna_in.shp", "-o", "sdna_out.shp", config]
    start = time.perf_counter()
    try:
        subprocess.run(command, check=True, timeout=task.limit_s)
    except subprocess.TimeoutExpired:
        sys.exit(OVER_LIMIT_STATUS)
    outcome.seconds = time.perf_counter() - start
    if sys.platform == "linux":
        outcome.peak_mb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    with shapefile.Reader("sdna_out") as reader:
        rows = sorted(reader.records(), key=lambda row: row["ID"])
    for r in radii:
        outcome.choice.append([row[f"BtA{r}"] for row in rows])
        outcome.total_depth.append([row[f"MAD{r}"] * row[f"Lnk{r}"] for row in rows])


PEERS: dict[str, Callable[[Task, Outcome], None]] = {
    peer.__name__: peer for peer in (igraph_segments, igraph_junctions, cityseer, sdna)
}


def main(peer: str, task_path: str, outcome_path: str) -> None:
    request = json.loads(Path(task_path).read_text())
    segments = [Segment(**segment) for segment in request.pop("segments")]
    outcome = Outcome()
    PEERS[peer](Task(segments, request["radii_m"], request["limit_s"]), outcome)
    for values in outcome.choice + outcome.total_depth:
        values[:] = [value if math.isfinite(value) else 0 for value in values]
    Path(outcome_path).write_text(json.dumps(asdict(outcome)))


if __name__ == "__main__":
    main(*sys.argv[1:])
