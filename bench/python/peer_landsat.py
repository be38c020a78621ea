"""Builds a catalog of Landsat scenes with stactools-landsat, on every core, each with the footprint of its red band."""
import pathlib
import sys
from concurrent.futures import ProcessPoolExecutor

import pystac
from stactools.core.utils.raster_footprint import RasterFootprint
from stactools.landsat.stac import create_item


def item_of(metadata):
    item = create_item(str(metadata), use_usgs_geometry=False)
    RasterFootprint.update_geometry_from_asset_footprint(item, asset_names=["red"], densification_factor=10)
    return item.to_dict()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        made = pool.map(item_of, sorted(pathlib.Path(sys.argv[1]).rglob("*_MTL.xml")), chunksize=10)
        items = [pystac.Item.from_dict(each, preserve_dict=False) for each in made]
    collection = pystac.Collection("landsat", "landsat", pystac.Extent.from_items(items))
    collection.add_items(items)
    collection.normalize_and_save(sys.argv[2], pystac.CatalogType.SELF_CONTAINED)
