"""Writes about 2 GB in the format that the path's extension names."""

import json
import sys

import numpy as np

path = sys.argv[1]
random = np.random.default_rng(1)

if path.endswith((".nc", ".zarr")):
    import xarray as xr

    lat, lon = np.linspace(-60, 60, 1000), np.linspace(-100, 100, 2000)
    step = np.where(np.hypot(*np.meshgrid(lon / 100, lat / 60)) < 1, random.random((1000, 2000), "f4"), np.nan)
    cube = xr.Dataset(
        {"tas": (("time", "lat", "lon"), np.broadcast_to(step.astype("f4"), (250, *step.shape)))},
        {"time": np.arange("2020-01-01", 250, dtype="datetime64[D]").astype("datetime64[ns]"), "lat": lat, "lon": lon},
    )
    if path.endswith(".nc"):
        cube.to_netcdf(path, encoding={"tas": {"chunksizes": (1, 500, 500)}})
    else:
        cube.to_zarr(path, encoding={"tas": {"chunks": (1, 500, 500), "compressors": None}})
elif path.endswith(".las"):
    import laspy
    import pyproj

    header = laspy.LasHeader(version="1.4", point_format=6)
    header.add_crs(pyproj.CRS(32610))
    points = laspy.ScaleAwarePointRecord.zeros(1_000_000, header=header)
    points.x, points.y = random.uniform(5e5, 5.1e5, len(points)), random.uniform(48e5, 48.1e5, len(points))
    with laspy.open(path, "w", header=header) as writer:
        for _ in range(67):
            writer.write_points(points)
else:
    import shapely

    circle = shapely.get_coordinates(shapely.Point(0, 0).buffer(0.01, 250))
    centres = random.uniform([5, 45], [15, 55], (124_000, 2))
    batches = (shapely.to_wkb(shapely.polygons(circle + some[:, None])) for some in np.split(centres, 124))
    import pyarrow as pa

    schema = pa.schema([("geometry", pa.binary())])
    tables = (pa.record_batch([pa.array(batch, pa.binary())], schema) for batch in batches)
    if path.endswith(".parquet"):
        import pyarrow.parquet as pq

        column = {"encoding": "WKB", "geometry_types": ["Polygon"], "bbox": [4.99, 44.99, 15.01, 55.01]}
        geo = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}}
        with pq.ParquetWriter(path, schema.with_metadata({"geo": json.dumps(geo)}), compression="none") as writer:
            for table in tables:
                writer.write_batch(table)
    else:
        import pyogrio

        reader = pa.RecordBatchReader.from_batches(schema, tables)
        pyogrio.write_arrow(reader, path, geometry_name="geometry", geometry_type="Polygon", crs="EPSG:4326")
