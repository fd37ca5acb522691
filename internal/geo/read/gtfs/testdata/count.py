"""Counts each stop's departures from 08:15 to 09:15 on a date, by listing every run of every trip.

Usage: count.py FEED.zip YYYY-MM-DD
"""
import collections
import csv
import datetime
import io
import json
import sys
import zipfile
from collections.abc import Iterable

feed, date = zipfile.ZipFile(sys.argv[1]), datetime.date.fromisoformat(sys.argv[2])


def rows(name: str) -> Iterable[dict[str, str]]:
    return csv.DictReader(io.TextIOWrapper(feed.open(name), "utf-8-sig")) if name in feed.namelist() else []


def seconds(text: str) -> int:
    return sum(int(part) * unit for part, unit in zip(text.split(":"), (3600, 60, 1)))


day, weekday = date.strftime("%Y%m%d"), date.strftime("%A").lower()
services = {r["service_id"] for r in rows("calendar.txt") if r[weekday] == "1" and r["start_date"] <= day <= r["end_date"]}
for r in rows("calendar_dates.txt"):
    if r["date"] == day:
        (services.add if r["exception_type"] == "1" else services.discard)(r["service_id"])
calls = collections.defaultdict(list)
starts: dict[str, list[int]] = collections.defaultdict(list)
counts: collections.Counter[str] = collections.Counter()
for r in rows("stop_times.txt"):
    calls[r["trip_id"]].append(r)
for r in rows("frequencies.txt"):
    starts[r["trip_id"]] += range(seconds(r["start_time"]), seconds(r["end_time"]), int(r["headway_secs"]))
for trip in (r["trip_id"] for r in rows("trips.txt") if r["service_id"] in services and calls[r["trip_id"]]):
    ordered = sorted(calls[trip], key=lambda r: int(r["stop_sequence"]))
    first = seconds(ordered[0]["departure_time"])
    for start in starts[trip] or [first]:
        for r in ordered[:-1]:
            if r.get("pickup_type") != "1" and seconds("8:15:0") <= start + seconds(r["departure_time"]) - first < seconds("9:15:0"):
                counts[r["stop_id"]] += 1
json.dump(counts, sys.stdout)
