"""Opens each raster asset of Items in rasterio, by the href that pystac resolves, and gives a checksum of its first band."""
import json
import sys

import pystac
import rasterio

results = []
for file in json.load(sys.stdin):
    item = pystac.Item.from_file(file)
    item.make_asset_hrefs_absolute()
    checksums = {}
    for key, asset in item.assets.items():
        if "tiff" in (asset.media_type or ""):
            with rasterio.open(asset.get_absolute_href()) as raster:
                checksums[key] = raster.checksum(1, window=((0, min(256, raster.height)), (0, min(256, raster.width))))
    results.append(checksums)
json.dump(results, sys.stdout)
