"""Fills a folder with cubes, vectors and point clouds, and prints what their writers know to be true of each."""

import json
import shutil
import subprocess
import sys
import warnings
import zipfile
from pathlib import Path

import cftime
import laspy
import numpy as np
import pyproj
import shapely
import xarray as xr

warnings.simplefilter("ignore")
folder = Path(json.load(sys.stdin))
truths = {}
random = np.random.default_rng(1)


def note(name, crs, x, y, outside=(), **properties):
    """Every point lies in the footprint, and none of `outside` does."""
    back = pyproj.Transformer.from_crs(crs, 4326, always_xy=True)
    lon, lat = back.transform(np.ravel(x).astype(float), np.ravel(y).astype(float))
    every = max(1, len(lon) // 3000)
    inside = np.c_[(lon + 180) % 360 - 180, lat][::every].tolist()
    truths[name] = {"inside": inside, "outside": list(outside), "properties": properties}


def instant(date):
    day = min(date.day, 28) if date.month == 2 and date.calendar == "360_day" else date.day
    return f"{date.year:04}-{date.month:02}-{day:02}T{date.hour:02}:{date.minute:02}:{date.second:02}Z"


def cube(name, x, y, crs=4326, outside=(), units="days since 1850-01-01", calendar="standard", mapping=None, write=None, scale=1):
    """The corner at its first row and column is empty."""
    steps = np.array([15.5, 59.0, 40000.25])
    valid = np.add.outer(np.linspace(0, 1, len(y)), np.linspace(0, 1, len(x))) > (0.6 if outside else -1)
    names = ("lat", "lon") if crs == 4326 else ("y", "x")
    unit = {"units": "km"} if scale == 1000 else {}
    data = xr.Dataset(
        {
            "tas": (("time", *names), np.where(valid, 280, np.nan)[None].repeat(3, 0).astype("f4"), {"units": "K"}),
            "time_bnds": (("time", "nv"), np.c_[steps - 0.5, steps + 0.5]),
        },
        {
            "time": ("time", steps, {"units": units, "calendar": calendar, "bounds": "time_bnds"}),
            names[0]: (names[0], y / scale, unit),
            names[1]: (names[1], x / scale, unit),
        },
    )
    if mapping:
        data["mapping"] = ((), 0, mapping)
        data.tas.attrs["grid_mapping"] = "mapping"
    (write or (lambda each: each.to_netcdf(folder / f"{name}.nc")))(data)
    start, end = cftime.num2date([steps[0] - 0.5, steps[-1] + 0.5], units, calendar)
    xs, ys = np.meshgrid(x, y)
    note(name, crs, xs[valid], ys[valid], outside, datetime=None, start_datetime=instant(start), end_datetime=instant(end))


def parameters_of(crs):
    return {key: value for key, value in pyproj.CRS(crs).to_cf().items() if key != "crs_wkt"}


lon, lat = np.arange(10, 20, 0.25), np.arange(40, 48, 0.25)
for calendar in ["standard", "360_day", "noleap", "all_leap", "julian", "proleptic_gregorian"]:
    cube(f"calendar-{calendar}", lon, lat, outside=[[10.5, 40.5]], calendar=calendar)
cube("old-epoch", lon, lat, units="days since 1500-02-03 06:00:00")
cube("descending", lon[::-1], lat[::-1], outside=[[19.5, 47.5]], units="hours since 1900-1-1 00:00:0.0")
cube("transposed", lon, lat, outside=[[10.5, 40.5]], write=lambda d: d.transpose("time", "lon", "lat", "nv").to_netcdf(folder / "transposed.nc"))
cube("pacific", np.arange(150, 230, 1.0), lat, outside=[[0, 44], [151, 40.5]])
cube("globe", np.arange(0, 360, 2.5), np.arange(90, -91, -2.5))
cube("uneven", lon, 40 + np.linspace(0, 3, 30) ** 2, outside=[[10.5, 40.5], [15, 50]])
packed = {"tas": {"dtype": "i2", "scale_factor": 0.01, "_FillValue": -9999}}
for name, format in [("classic", "NETCDF3_CLASSIC"), ("offsets", "NETCDF3_64BIT")]:
    cube(name, lon, lat, outside=[[10.5, 40.5]], write=lambda d: d.to_netcdf(folder / f"{name}.nc", format=format, encoding=packed, unlimited_dims=["time"] if name == "classic" else []))
for name, options in [("store-two", {"zarr_format": 2}), ("store-three", {"zarr_format": 3, "encoding": packed}), ("store-loose", {"zarr_format": 3, "consolidated": False, "encoding": {"tas": {"chunks": (1, 8, 8), "shards": (1, 16, 16)}}})]:
    cube(name, lon, lat, outside=[[10.5, 40.5]], calendar="noleap", write=lambda d: d.to_zarr(folder / f"{name}.zarr", **options))
metres = np.arange(-1e6, 1e6, 5e4) + 2e4
cube("polar", metres, metres, 3413, mapping=parameters_of(3413), scale=1000)
cube("lambert", metres + 4e6, metres + 3e6, 3034, mapping=parameters_of(3034))
cube("spelt", metres / 10 + 5e5, metres / 10 + 5e6, 32633, mapping=pyproj.CRS(32633).to_cf())
rotated = {"grid_mapping_name": "rotated_latitude_longitude", "grid_north_pole_latitude": 39.25, "grid_north_pole_longitude": -162.0}
cube("rotated", np.arange(-28, 18, 1.0), np.arange(-23, 21, 1.0), pyproj.CRS.from_cf(rotated), mapping=rotated)

for name, crs, shift, outside in [("swath", 3832, 3e6, [[0, 0], [150, 0]]), ("curved-pole", 3413, 0, [[0, 70]])]:
    xs, ys = np.meshgrid(metres + shift, metres)
    lons, lats = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(xs, ys)
    axes = ("row", "column")
    xr.Dataset({"sst": (axes, xs)}, {"lon": (axes, lons), "lat": (axes, lats), "time": np.datetime64("2020-05-06T07:08:09")}).to_netcdf(folder / f"{name}.nc")
    note(name, crs, xs, ys, outside, datetime="2020-05-06T07:08:09Z")


def features(name, geometries, file, *options, outside=()):
    collection = {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "é", "n": n}, "geometry": shapely.geometry.mapping(each)} for n, each in enumerate(geometries)]}
    source = folder.parent / f"{folder.name}.geojson"
    source.write_text(json.dumps(collection))
    if file.endswith(".geojson"):
        shutil.copy(source, folder / file)
    elif file.endswith(".parquet"):
        import pyarrow as pa
        import pyarrow.parquet as pq

        geo = {"version": "1.0.0", "primary_column": "geom", "columns": {"geom": {"encoding": "WKB", "geometry_types": []}}}
        table = pa.table({"n": range(len(geometries)), "geom": shapely.to_wkb(geometries).tolist()})
        pq.write_table(table.replace_schema_metadata({"geo": json.dumps(geo)}), folder / file, compression="zstd", row_group_size=2)
    else:
        subprocess.run(["ogr2ogr", *options, "-nln", "things", folder / file, source], check=True, capture_output=True)
    x, y = shapely.get_coordinates(geometries).T
    note(name, 4326, x, y, outside, **{"table:row_count": len(geometries)})


fields = [shapely.Point(10 + at, 45 + at).buffer(0.2) for at in range(5)]
for name, file, options in [
    ("fields-json", "fields-json.geojson", []),
    ("fields-shape", "fields-shape.shp", ["-t_srs", "EPSG:32632"]),
    ("fields-package", "fields-package.gpkg", ["-t_srs", "EPSG:3035"]),
    ("fields-flat", "fields-flat.fgb", []),
    ("fields-esri", "fields-esri.gdb", ["-f", "OpenFileGDB"]),
    ("fields-table", "fields-table.parquet", []),
]:
    features(name, fields, file, *options, outside=[[14, 45]])
with zipfile.ZipFile(folder / "fields-zipped.zip", "w", zipfile.ZIP_DEFLATED) as archive:
    for file in folder.glob("fields-shape.*"):
        archive.write(file, f"inner/{file.name}")
truths["fields-zipped_inner_fields-shape"] = truths["fields-shape"]
features("fiji", [shapely.Point(177, -17), shapely.Point(-178, -19), shapely.box(179, -17, 180, -16), shapely.box(-180, -17, -179, -16)], "fiji.gpkg", outside=[[0, -17], [170, -17]])
features("ring", [shapely.Point(at, -80) for at in range(-170, 180, 40)], "ring.geojson", outside=[[0, -70]])
truths["ring"]["inside"].append([0, -89])
features("lone", [shapely.Point(5, 5)], "lone.geojson", outside=[[5.001, 5]])
features("world", [shapely.box(-180, -90, 180, -60), shapely.Point(10, 50), shapely.LineString([(-170, 60), (170, 70)])], "world.fgb")

for name, version, point_format in [("cloud-old.las", "1.2", 3), ("cloud-packed.laz", "1.2", 1), ("cloud-new.laz", "1.4", 7)]:
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.add_crs(pyproj.CRS(32610))
    header.global_encoding.gps_time_type = laspy.header.GpsTimeType.STANDARD
    header.offsets = [5e5, 4.8e6, 0]
    cloud, along = laspy.LasData(header), random.uniform(0, 2000, 60_000)
    cloud.x, cloud.y = 5e5 + along, 4.8e6 + along + random.uniform(0, 200, len(along))
    # By the GPS calendar, second 1,261,872,018 began the year 2020.
    cloud.gps_time = np.linspace(261_872_018, 261_872_078, len(along))
    cloud.write(folder / name)
    corner = pyproj.Transformer.from_crs(32610, 4326, always_xy=True).transform(501_900, 4_800_100)
    note(name[:-4], 32610, cloud.x, cloud.y, [corner], start_datetime="2020-01-01T00:00:00Z", end_datetime="2020-01-01T00:01:00Z", **{"pc:count": len(along), "proj:code": "EPSG:32610"})

print(json.dumps(truths))
