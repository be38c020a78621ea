"""Prints the ESRI WKT that PROJ writes for each horizontal EPSG CRS."""
import json
import sys

from pyproj import CRS, database
from pyproj.enums import PJType
from pyproj.exceptions import CRSError

rows = []
for kind in (PJType.GEOGRAPHIC_2D_CRS, PJType.PROJECTED_CRS):
    for code in sorted(map(int, database.get_codes("EPSG", kind, allow_deprecated=True))):
        crs = CRS(code)
        try:
            rows.append(dict(code=code, wkt=crs.to_wkt("WKT1_ESRI"), isDeprecated=crs.is_deprecated))
        except CRSError:
            pass
json.dump(rows, sys.stdout)
