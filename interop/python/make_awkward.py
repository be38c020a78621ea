"""Writes a workbook with openpyxl, and a raw scene in each of GDAL's forms of RPCs. Gives the scene's edge by GDAL."""
import datetime
import json
import random
import sys

import numpy
import openpyxl
import rasterio
from rasterio.rpc import RPC
from rasterio.transform import RPCTransformer

folder = sys.argv[1]
for name, epoch in [("1900", openpyxl.utils.datetime.WINDOWS_EPOCH), ("1904", openpyxl.utils.datetime.MAC_EPOCH)]:
    book = openpyxl.Workbook()
    book.epoch = epoch
    for row in [["Scenes of 2024"], [], ["ID", "Datetime", "eo:cloud_cover", "title"], [],
                ["a", datetime.datetime(2024, 5, 1, 10, 30, 21), 12.5, "Été"], ["b", datetime.date(2024, 2, 29), "#N/A", 7]]:
        book.active.append(row)
    book.active.merge_cells("A1:D1")
    book.save(f"{folder}/{name}.xlsx")

random.seed(1)
cubic = lambda main, size: [main.get(i, random.uniform(-size, size)) for i in range(20)]
rpc = RPC(height_off=350, height_scale=500, lat_off=-33.9, lat_scale=0.2, long_off=151.2, long_scale=0.25,
          line_off=1000, line_scale=1000, samp_off=1500, samp_scale=1500,
          line_num_coeff=cubic({1: 0.2, 2: -1}, 0.01), line_den_coeff=cubic({0: 1}, 0.003),
          samp_num_coeff=cubic({1: 1, 2: 0.15}, 0.01), samp_den_coeff=cubic({0: 1}, 0.003))
forms = {"tag.tif": {}, "rpb.tif": {"profile": "BASELINE", "rpb": "YES"}, "txt.tif": {"profile": "BASELINE", "rpctxt": "YES"}, "aux.img": {"driver": "HFA"}}
for name, options in forms.items():
    with rasterio.open(f"{folder}/{name}", "w", **{"driver": "GTiff", **options}, width=3000, height=2000, count=1, dtype="uint8", rpcs=rpc) as out:
        out.write(numpy.ones((1, 2000, 3000), "uint8"))
edge = [(row, column) for row in (0, 2000) for column in range(0, 3001, 250)] + [(row, column) for column in (0, 3000) for row in range(0, 2001, 250)]
with RPCTransformer(rpc, RPC_PIXEL_ERROR_THRESHOLD=1e-5, RPC_MAX_ITERATIONS=100) as model:
    json.dump([[float(value) for value in model.xy(row, column, zs=350, offset="ul")] for row, column in edge], sys.stdout)
