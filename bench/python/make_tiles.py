"""Writes small GeoTIFFs, a thousand to a folder, each in its own place and with a nodata corner."""
import pathlib
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import rasterio
from affine import Affine

SIDE = 64


def fill(number):
    folder = pathlib.Path(sys.argv[1]) / f"{number:03}"
    folder.mkdir()
    random = np.random.default_rng(number)
    y, x = np.mgrid[:SIDE, :SIDE]
    with rasterio.Env():
        for i in range(1000):
            transform = Affine(30, 0, 300000 + 1920 * (i % 100), 0, -30, 5100000 - 1920 * (10 * number + i // 100))
            profile = dict(width=SIDE, height=SIDE, count=1, dtype="uint8", nodata=0, crs="EPSG:32632", transform=transform)
            with rasterio.open(folder / f"t{i:03}_20240501.tif", "w", driver="GTiff", compress="deflate", **profile) as raster:
                raster.write(random.integers(1, 255, x.shape, dtype="uint8") * (x + y > i % 40), 1)


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        list(pool.map(fill, range(int(sys.argv[2]) // 1000)))
