"""Builds a catalog of a folder with rio-stac, on every core, and saves it with pystac."""
import datetime
import pathlib
import sys
from concurrent.futures import ProcessPoolExecutor

import pystac
from rio_stac import create_stac_item


def item_of(file):
    when = datetime.datetime.strptime(file.stem[-8:], "%Y%m%d")
    item = create_stac_item(str(file), id=f"{file.parent.name}_{file.stem}", input_datetime=when, with_proj=True, with_raster=True)
    return item.to_dict()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        made = pool.map(item_of, sorted(pathlib.Path(sys.argv[1]).rglob("*.tif")), chunksize=100)
        items = [pystac.Item.from_dict(each, preserve_dict=False) for each in made]
    collection = pystac.Collection("tiles", "tiles", pystac.Extent.from_items(items))
    collection.add_items(items)
    catalog = pystac.Catalog("tiles", "tiles")
    catalog.add_child(collection)
    catalog.normalize_and_save(sys.argv[2], pystac.CatalogType.SELF_CONTAINED)
