"""Writes a file of each kind that is slow to decode, each in a folder named for its kind.

Usage: make_heavy.py FOLDER SIDE. A raster has SIDE pixels on a side, and the other kinds grow with it.
"""
import json
import pathlib
import sys

import laspy
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pyogrio.raw
import pyproj
import rasterio
import shapely
import xarray as xr
from affine import Affine

SIDE = int(sys.argv[2])
random = np.random.default_rng(1)


def place(kind, ending):
    folder = pathlib.Path(sys.argv[1]) / kind
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{kind}_20240501.{ending}"


header = laspy.LasHeader(version="1.2", point_format=1)
header.add_crs(pyproj.CRS(32632))
header.offsets = [5e5, 5e6, 0]
cloud, count = laspy.LasData(header), round(0.482 * SIDE**2)
cloud.x, cloud.y = 5e5 + np.linspace(0, 2000, count), 5e6 + random.uniform(0, 2000, count)
cloud.z, cloud.intensity = random.uniform(0, 50, count), random.integers(0, 4000, count)
cloud.write(place("laz", "laz"))

y, x = np.mgrid[:SIDE, :SIDE]
pixels = random.integers(1, 255, x.shape, dtype="uint8") * (x + y > SIDE // 3)
transform = Affine(2000 / SIDE, 0, 5e5, 0, -2000 / SIDE, 5.002e6)
profile = dict(width=SIDE, height=SIDE, count=1, dtype="uint8", crs="EPSG:32632", transform=transform)
with rasterio.open(place("geotiff", "tif"), "w", driver="GTiff", compress="lzw", nodata=0, **profile) as raster:
    raster.write(pixels, 1)
with rasterio.open(place("jpeg2000", "jp2"), "w", driver="JP2OpenJPEG", **profile) as raster:
    raster.write(pixels, 1)

half = SIDE // 2
steps = np.where(pixels[:half, :half] > 0, pixels[:half, :half], np.nan).astype("float32")[None].repeat(2, axis=0)
axes = {
    "time": np.array(["2024-05-01", "2024-05-02"], dtype="datetime64[ns]"),
    "lat": ("lat", np.linspace(45.17, 45.15, half), {"units": "degrees_north"}),
    "lon": ("lon", np.linspace(9, 9.02, half), {"units": "degrees_east"}),
}
cube = xr.Dataset({"rain": (list(axes), steps)}, coords=axes)
cube.to_netcdf(place("netcdf", "nc"), encoding={"rain": {"zlib": True}})
cube.to_zarr(place("zarr", "zarr"), zarr_format=2)

count = SIDE**2 // 160
fields = shapely.to_wkb(shapely.buffer(shapely.points(9 + random.uniform(0, 0.02, count), 45.15 + random.uniform(0, 0.02, count)), 1e-4, quad_segs=4))
pyogrio.raw.write(place("vector", "fgb"), fields, [np.arange(count)], ["n"], geometry_type="Polygon", crs="EPSG:4326")
geo = {"version": "1.0.0", "primary_column": "geom", "columns": {"geom": {"encoding": "WKB", "geometry_types": []}}}
table = pa.table({"n": range(count), "geom": fields.tolist()})
pq.write_table(table.replace_schema_metadata({"geo": json.dumps(geo)}), place("geoparquet", "parquet"), compression="zstd")
