"""Reads ndjson as pypgstac's loader does, or stac-geoparquet with its own package; or writes the latter from Items."""
import json
import sys

import pyarrow.parquet
from pypgstac.load import read_json
from stac_geoparquet import arrow

file = sys.argv[1]
items = json.load(sys.stdin)
if items:
    arrow.to_parquet(arrow.parse_stac_items_to_arrow(items), file)
json.dump(list(read_json(file) if file.endswith(".ndjson") else arrow.stac_table_to_items(pyarrow.parquet.read_table(file))), sys.stdout)
