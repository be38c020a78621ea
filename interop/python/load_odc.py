"""Loads bands of Items with odc-stac, and says whether it gives what rasterio reads from their files."""
import json
import sys

import numpy
import odc.stac
import pystac
import rasterio

results = []
for job in json.load(sys.stdin):
    item = pystac.Item.from_file(job["item"])
    item.make_asset_hrefs_absolute()
    loaded = odc.stac.load([item], bands=job["bands"], chunks={"x": 1024, "y": 1024})
    for band in job["bands"]:
        with rasterio.open(item.assets[band].href) as raster:
            grid, corner = loaded.odc.geobox, (slice(0, 600), slice(0, 600))
            results.append(
                {
                    "band": band,
                    "nodata": loaded[band].attrs.get("nodata"),
                    "sameGrid": grid.shape == raster.shape and rasterio.CRS.from_wkt(grid.crs.wkt) == raster.crs and grid.transform.almost_equals(raster.transform),
                    "samePixels": bool(numpy.array_equal(loaded[band][0][corner].values, raster.read(1, window=((0, 600), (0, 600))))),
                }
            )
json.dump(results, sys.stdout)
