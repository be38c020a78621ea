"""What GDAL, through rasterio, says of each raster's layout and values."""
import json
import sys

import numpy
import rasterio


def describe(file):
    with rasterio.open(file) as raster:
        values = [band.compressed() for band in numpy.ma.masked_invalid(raster.read(masked=True).astype("float64"))]
        return {
            "layout": [raster.tags(ns="IMAGE_STRUCTURE").get("LAYOUT"), raster.profile.get("compress"), raster.block_shapes[0]],
            "place": [raster.crs and raster.crs.to_epsg(), raster.transform[:6]],
            "checksums": [raster.checksum(band) for band in raster.indexes],
            "statistics": [dict(minimum=each.min(), maximum=each.max(), mean=each.mean(), stddev=each.std(), count=each.size) for each in values],
        }


json.dump([describe(file) for file in json.load(sys.stdin)], sys.stdout)
