"""Prints a peer's footprint for each file, with a process on every core."""
import json
import sys
from concurrent.futures import ProcessPoolExecutor


def stactools(href):
    from stactools.core.utils.raster_footprint import RasterFootprint

    return RasterFootprint.from_href(href, densification_factor=10).footprint()


def raster_footprint(href):
    from raster_footprint import footprint_from_href

    return footprint_from_href(href, holes=False)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        for footprint in pool.map(globals()[sys.argv[1]], sys.argv[2:]):
            print(json.dumps(footprint))
