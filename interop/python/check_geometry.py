"""Reads cases of {name, geometry, bbox} with optional probes, and prints what GEOS finds wrong with them."""
import json
import sys

import shapely
from shapely.geometry import shape


def in_bbox(bbox, lon, lat):
    west, south, east, north = bbox
    return south <= lat <= north and (west <= lon <= east if west <= east else lon >= west or lon <= east)


def faults(case):
    geometry, bbox = shape(case["geometry"]), case["bbox"]
    if not geometry.is_valid or geometry.is_empty:
        yield shapely.is_valid_reason(geometry)
        return
    for part in shapely.get_parts(geometry):
        if not part.exterior.is_ccw or any(hole.is_ccw for hole in part.interiors):
            yield "a ring runs the wrong way"
    points = shapely.get_coordinates(geometry)
    if abs(points[:, 0]).max() > 180 or abs(points[:, 1]).max() > 90:
        yield "out of range"
    if not all(in_bbox(bbox, *point) for point in points):
        yield "the bbox misses a vertex"
    if not all(value in points[:, i % 2] for i, value in enumerate(bbox)):
        yield "the bbox is not tight"
    span = bbox[2] - bbox[0] + (360 if bbox[0] > bbox[2] else 0)
    if span > case.get("lonSpanAtMost", 360):
        yield f"the bbox spans {span} degrees"
    missed = [probe for probe in case.get("inside", []) if not shapely.intersects_xy(geometry, *probe)]
    if missed:
        yield f"misses {len(missed)} probes, such as {missed[0]}"
    taken = [probe for probe in case.get("outside", []) if shapely.contains_xy(geometry, *probe)]
    if taken:
        yield f"takes in {len(taken)} probes, such as {taken[0]}"
    if "sameAs" in case:
        other = shape(case["sameAs"])
        if geometry.symmetric_difference(shapely.make_valid(other)).area > case["within"] * other.length:
            yield "differs from the expected shape"


json.dump([f"{case['name']}: {fault}" for case in json.load(sys.stdin) for fault in faults(case)], sys.stdout)
