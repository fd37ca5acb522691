"""Ask PROJ, through GDAL, where points are and how it writes a system: a JSON line in, a JSON line out."""

import importlib
import json
import math
import sys
from typing import Any

osr = importlib.import_module("osgeo.osr")  # it has no type hints
osr.UseExceptions()
importlib.import_module("osgeo.gdal").SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")

Point = dict[str, float]


def system(text: str) -> Any:
    found = osr.SpatialReference()
    found.SetFromUserInput(text)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def convert(source: Any, target: Any, points: list[Point]) -> list[Point]:
    """Return degrees from Greenwich on the target's datum."""
    unit = math.degrees(target.GetAngularUnits())
    meridian = float(target.GetAttrValue("PRIMEM", 1))
    moved = osr.CoordinateTransformation(source, target).TransformPoints([(p["X"], p["Y"]) for p in points])
    return [{"X": p[0] * unit + meridian, "Y": p[1] * unit} for p in moved]


def own_datum(source: Any, points: list[Point]) -> list[Point]:
    base = source.CloneGeogCS()
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return convert(source, base, points)


def dialects(source: Any) -> dict[str, str]:
    texts = {}
    for dialect in ("WKT1_GDAL", "WKT1_ESRI", "WKT2_2015", "WKT2_2019"):
        try:
            texts[dialect] = source.ExportToWkt([f"FORMAT={dialect}"])
        except RuntimeError:
            continue  # not every system can be written in every dialect
    return texts


def answer(question: dict[str, Any]) -> dict[str, Any]:
    source, points = system(question["Code"]), question["Points"]
    return {
        "OwnDatum": own_datum(source, points),
        "WGS84": convert(source, system("EPSG:4326"), points),
        "ThroughOurWKT": own_datum(system(question["WKT"]), points),
        "Dialects": dialects(source),
    }


for line in sys.stdin:
    try:
        print(json.dumps(answer(json.loads(line)), allow_nan=False))
    except (RuntimeError, TypeError, ValueError) as error:
        print(json.dumps({"Error": repr(error)}))
