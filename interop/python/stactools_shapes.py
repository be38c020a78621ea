"""Reads cases of {file, options} and prints stactools' footprint for each."""
import json
import sys

from stactools.core.utils.raster_footprint import RasterFootprint

json.dump([RasterFootprint.from_href(case["file"], **case["options"]).footprint() for case in json.load(sys.stdin)], sys.stdout)
