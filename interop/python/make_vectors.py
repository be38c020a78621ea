"""Writes vector files into a folder with GeoPandas and GDAL, and prints what PROJ and GDAL make of each."""
import json
import os
import sqlite3
import subprocess
import sys

import geopandas
import pyarrow
import pyarrow.parquet
import pyogrio
import shapely
from pyproj import CRS, Transformer
from pyproj.crs import CompoundCRS

os.chdir(json.load(sys.stdin))
truths = {}


def shapes(lon, lat):
    ring = shapely.Point(lon, lat).buffer(0.01, 4)
    line = shapely.LineString([(lon + 0.02, lat), (lon + 0.03, lat + 0.02)])
    return geopandas.GeoDataFrame({"n": [1, 2]}, geometry=[ring, shapely.GeometryCollection([line])], crs=4326)


def record(name, frame):
    xy = shapely.get_coordinates(frame.geometry)
    lon, lat = Transformer.from_crs(frame.crs, 4326, always_xy=True).transform(xy[:, 0], xy[:, 1])
    truths[name] = {"bbox": [min(lon), min(lat), max(lon), max(lat)], "rows": len(frame)}


def without_ids(value):
    if isinstance(value, dict):
        return {key: without_ids(each) for key, each in value.items() if key not in ("id", "ids")}
    return [without_ids(each) for each in value] if isinstance(value, list) else value


def write(name, wkb, column):
    geo = {"version": "1.0.0", "primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB", **column}}}
    table = pyarrow.table({"geometry": list(wkb)}).replace_schema_metadata({"geo": json.dumps(geo)})
    pyarrow.parquet.write_table(table, name)


OREGON = "+proj=lcc +lat_1=43 +lat_2=45.5 +lat_0=41.75 +lon_0=-120.5 +x_0=400001 +datum=NAD83 +units=us-ft"
KRUEGER = "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"
SYSTEMS = {
    "custom": (OREGON, -123, 44),
    "compound": (CompoundCRS("Oregon + height", [CRS(OREGON), CRS(5703)]), -123, 44),
    "compound-coded": ("EPSG:25832+7837", 9, 50),
    "bound": (KRUEGER, 9, 50),
    "bound-three": ("+proj=longlat +ellps=intl +towgs84=-87,-98,-121", 9, 50),
    "esri-albers": ("ESRI:102003", -100, 40),
    "esri-mollweide": ("ESRI:54009", 20, 10),
    "esri-feet": ("ESRI:102718", -74, 40.7),
    "esri-prj": (CRS(26910).to_wkt("WKT1_ESRI"), -123, 44),
    "sphere": ("+proj=sinu +R=6371007.181", 20, 10),
    "heights": ("EPSG:4979", 20, 10),
    "crs84": ("OGC:CRS84", 20, 10),
    "rotated": ("+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +datum=WGS84", 9, 50),
}
for name, (crs, lon, lat) in SYSTEMS.items():
    frame = shapes(lon, lat).to_crs(crs)
    frame.to_parquet(f"{name}.parquet")
    record(f"{name}.parquet", frame)

for code, lon, lat in [(4326, 9, 50), (27572, 2, 47), (3413, -45, 75), (2056, 8, 47), (27700, -2, 53), (2053, 29, -26), (5514, 15, 50), (2263, -74, 40.7), (3857, 9, 50)]:
    frame = shapes(lon, lat).to_crs(code)
    write(f"no-id-{code}.parquet", shapely.to_wkb(frame.geometry), {"crs": without_ids(frame.crs.to_json_dict())})
    record(f"no-id-{code}.parquet", frame)

frame = shapes(9, 50).to_crs(32632)
for flavor in ["iso", "extended"]:
    for size, text in [("Z", "1"), ("M", "1"), ("ZM", "1 2")]:
        points = ", ".join(f"({x} {y} {text})" for x, y in shapely.get_coordinates(frame.geometry))
        both = shapely.from_wkt([f"MULTIPOINT {size} ({points})", "POINT EMPTY"])
        wkb = shapely.to_wkb(both, flavor=flavor, output_dimension=4, byte_order=int(size == "Z"))
        write(f"{flavor}-{size}.parquet", wkb, {"crs": frame.crs.to_json_dict()})
        record(f"{flavor}-{size}.parquet", frame)
write("srid.parquet", shapely.to_wkb(shapely.set_srid(frame.geometry.values.to_numpy(), 32632), include_srid=True), {})
record("srid.parquet", frame)

frame = shapes(9, 50)
frame.explode().iloc[:1].to_parquet("geoarrow.parquet", geometry_encoding="geoarrow")
record("geoarrow.parquet", frame.iloc[:1])
for name, driver in [("gdal.kml", "KML"), ("sound.fgb", "FlatGeobuf"), ("sound.gpkg", "GPKG"), ("sound.geojsonl", "GeoJSONSeq")]:
    frame.to_file(name, driver=driver)
    record(name, frame)
for command in ["-f LIBKML libkml.kmz", "-f CSV -lco GEOMETRY=AS_WKT wkt.csv"]:
    subprocess.run(["ogr2ogr", *command.split(), "sound.gpkg"], check=True)
    record(command.split()[-1], frame)
points = geopandas.GeoSeries.from_xy([9, 9.5], [50, 50.25], crs=4326).to_frame("geometry")
points.assign(Lon=points.geometry.x, Lat=points.geometry.y).drop(columns="geometry").to_excel("pandas.xlsx")
record("pandas.xlsx", points)
for name, solid in [("sound.shp", frame.iloc[:1]), ("heights.shp", frame.iloc[:1].force_3d())]:
    solid.to_file(name)
    record(name, solid)

for name in ["empty.gpkg", "empty.shp", "empty.fgb", "empty.geojson", "empty.kml", "tableless.gpkg"]:
    pyogrio.write_dataframe(points.iloc[:0], name, geometry_type="Point", driver="KML" if name.endswith("kml") else None)
points.iloc[:0].to_parquet("empty.parquet")
with sqlite3.connect("tableless.gpkg") as database:
    database.executescript("DROP TABLE tableless; DELETE FROM gpkg_geometry_columns; DELETE FROM gpkg_contents;")
json.dump(truths, sys.stdout)
