"""Opens each Item's asset as a pystac user would, and gives its west edge."""
import json
import sys

import pystac
import rasterio

edges = []
for item in pystac.Catalog.from_file(sys.argv[1]).get_items(recursive=True):
    with rasterio.open(item.assets["data"].get_absolute_href()) as raster:
        edges.append(raster.bounds.left)
json.dump(sorted(edges), sys.stdout)
