"""Reads what an Item needs from a file's header, as its usual Python library does."""

import sys

path = sys.argv[1]

if path.endswith(".las"):
    import laspy

    with laspy.open(path) as cloud:
        print(cloud.header.point_count, cloud.header.mins, cloud.header.maxs, cloud.header.parse_crs())
elif path.endswith(".parquet"):
    import pyarrow.parquet as pq

    metadata = pq.read_metadata(path)
    print(metadata.num_rows, metadata.metadata[b"geo"])
else:
    import datetime

    import pystac
    import xarray as xr
    import xstac

    template = pystac.Item("cube", None, None, datetime.datetime(2020, 1, 1), {})
    axes = {"temporal_dimension": "time", "x_dimension": "lon", "y_dimension": "lat", "reference_system": 4326}
    print(xstac.xarray_to_stac(xr.open_dataset(path), template, validate=False, **axes).to_dict())
