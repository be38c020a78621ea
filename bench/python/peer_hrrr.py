"""Makes stactools-noaa-hrrr's Items from a folder of indexes, with a process on every core, and writes them as it does."""
import datetime
import json
import pathlib
import re
import sys
from concurrent.futures import ProcessPoolExecutor

from stactools.noaa_hrrr.inventory import read_idx
from stactools.noaa_hrrr.metadata import CloudProvider, Product, Region
from stactools.noaa_hrrr.stac import create_item_from_idx_df


def item_of(file):
    day, cycle, hour = re.search(r"(\d{8})/conus/hrrr.t(\d\d)z.wrfsfcf(\d\d)", str(file)).groups()
    reference = datetime.datetime.strptime(day + cycle, "%Y%m%d%H")
    return create_item_from_idx_df(read_idx(str(file)), Region.conus, Product.sfc, CloudProvider.aws, reference, int(hour)).to_dict()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        items = list(pool.map(item_of, sorted(pathlib.Path(sys.argv[1]).rglob("*.idx")), chunksize=20))
    pathlib.Path(sys.argv[2]).write_text(json.dumps(dict(type="FeatureCollection", features=items)))
