"""Walks a catalog with pystac, checks each document against the official schemas, and opens each local raster."""
import json
import pathlib
import sys
import urllib.parse

import pystac
import rasterio
from official_schemas import core_schema, validators_in
from pyproj import CRS

catalog_file, schema_folder = sys.argv[1:]
validator = validators_in(schema_folder)


def schema_faults(stac_object):
    document = json.loads(pathlib.Path(stac_object.get_self_href()).read_text())
    kind = {"Feature": "item"}.get(document["type"], document["type"].lower())
    for uri in [core_schema(kind), *document.get("stac_extensions", [])]:
        for error in validator(uri).iter_errors(document):
            yield f"{stac_object.id}: {error.message[:300]}"


def asset_faults(item):
    for asset in item.assets.values():
        if "://" in asset.href or "data" not in asset.roles:
            continue
        fields = {**item.properties, **asset.extra_fields}
        with rasterio.open(urllib.parse.unquote(asset.get_absolute_href())) as raster:
            if fields["proj:shape"] != list(raster.shape) or len(fields.get("bands") or fields["grib:layers"]) != raster.count:
                yield f"{item.id}: wrong shape or bands"
        CRS(fields["proj:code"] or fields["proj:wkt2"])


catalog = pystac.Catalog.from_file(catalog_file)
items = list(catalog.get_items(recursive=True))
faults = [fault for each in [catalog, *catalog.get_children(), *items] for fault in schema_faults(each)]
faults += [fault for item in items for fault in asset_faults(item)]
json.dump({"items": len(items), "faults": faults, "type": catalog.catalog_type}, sys.stdout)
