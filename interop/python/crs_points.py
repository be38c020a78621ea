"""Prints, for each horizontal EPSG CRS, points of its area in its own units and where PROJ puts them in WGS 84."""
import json
import math
import sys
from concurrent.futures import ProcessPoolExecutor

from pyproj import CRS, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType


def points(code):
    crs = CRS.from_epsg(code)
    west, south, east, north = crs.area_of_use.bounds
    width = east - west + (360 if east < west else 0)
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True)
    except Exception:
        return None
    pairs = []
    for across, up in [(0.5, 0.5), (0.3, 0.7), (0.7, 0.3)]:
        lon = (west + across * width + 180) % 360 - 180
        native = transformer.transform(lon, south + up * (north - south), direction="INVERSE")
        ground = transformer.transform(*native)
        if all(map(math.isfinite, native + ground)):
            pairs.append([native, ground])
    return dict(code=code, name=crs.name, pairs=pairs) if pairs else None


if __name__ == "__main__":
    codes = [int(info.code) for info in query_crs_info("EPSG", [PJType.PROJECTED_CRS, PJType.GEOGRAPHIC_2D_CRS]) if info.area_of_use]
    with ProcessPoolExecutor() as pool:
        json.dump([each for each in pool.map(points, codes, chunksize=100) if each], sys.stdout)
