"""Writes the full-size scenes of the footprint benchmark, with seeded noise for pixels."""
import pathlib
import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import rasterio
import rasterio.shutil
from affine import Affine
from rasterio.windows import Window

folder = pathlib.Path(sys.argv[1])
BAND_ROWS = 512


def tilted(x, y):
    turn = np.radians(12)
    across, along = (x - 0.5) * np.cos(turn) + (y - 0.5) * np.sin(turn), (y - 0.5) * np.cos(turn) - (x - 0.5) * np.sin(turn)
    return (abs(across) < 0.4) & (abs(along) < 0.41)


SHAPES = {"full": lambda x, y: x + y >= 0, "swath": lambda x, y: x > 0.45 - 0.25 * y, "tilted": tilted}


def draw(name, shape, side, metres, noise=400, **layout):
    random = np.random.default_rng(side)
    transform = Affine(metres, 0, 399960, 0, -metres, 5100000)
    profile = dict(width=side, height=side, count=1, dtype="uint16", nodata=0, crs="EPSG:32632", transform=transform)
    x = np.arange(side, dtype="float32")[None, :] / side
    with rasterio.open(folder / name, "w", driver="GTiff", **profile, **layout) as raster:
        for top in range(0, side, BAND_ROWS):
            y = np.arange(top, min(side, top + BAND_ROWS), dtype="float32")[:, None] / side
            ground = (2000 + 800 * np.sin(9 * x) * np.cos(7 * y)).astype("uint16")
            values = ground + random.integers(0, noise, ground.shape, dtype="uint16")
            raster.write(values * SHAPES[shape](x, y), 1, window=Window(0, top, side, len(y)))


def cog(shape, side, metres, block):
    draw(f"{shape}.draft", shape, side, metres, tiled=True)
    rasterio.shutil.copy(folder / f"{shape}.draft", folder / f"{shape}.tif", driver="COG", compress="deflate", predictor=2, blocksize=block)
    (folder / f"{shape}.draft").unlink()


if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        tasks = [
            # Faint noise keeps this one's 2.5 billion pixels under a gigabyte.
            pool.submit(draw, "huge.tif", "tilted", 50000, 2, noise=2, tiled=True, blockxsize=512, blockysize=512, compress="deflate", zlevel=1, predictor=2, bigtiff=True),
            pool.submit(cog, "full", 10980, 10, 1024),
            pool.submit(cog, "swath", 10980, 10, 1024),
            pool.submit(cog, "tilted", 7801, 30, 256),
            pool.submit(draw, "strips.tif", "tilted", 7801, 30, compress="deflate", predictor=2),
            pool.submit(draw, "lzw.tif", "tilted", 7801, 30, tiled=True, compress="lzw", predictor=2),
            pool.submit(draw, "lzw-strips.tif", "tilted", 7801, 30, compress="lzw"),
        ]
        for task in tasks:
            task.result()
