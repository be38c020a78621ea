"""Writes one raster for each encoding and kind of mask, and prints the valid area and hull area that GDAL sees."""
import itertools
import json
import pathlib
import sys

import numpy as np
import rasterio
import shapely
from rasterio.enums import ColorInterp
from rasterio.transform import from_origin

folder = pathlib.Path(sys.argv[1])
random = np.random.default_rng(7)
HEIGHT, WIDTH = 149, 181
TILES = dict(tiled=True, blockxsize=32, blockysize=48)
TYPES = ["uint8", "int8", "uint16", "int16", "uint32", "int32", "uint64", "int64", "float32", "float64"]
expected = []


def blob():
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    centre_x, centre_y, angle = random.uniform(60, 120), random.uniform(50, 100), random.uniform(0, 3)
    along = (x - centre_x) * np.cos(angle) + (y - centre_y) * np.sin(angle)
    across = (y - centre_y) * np.cos(angle) - (x - centre_x) * np.sin(angle)
    return (abs(along) < 70) & (abs(across) < 30) & (random.random(x.shape) > 0.02)


def record(file, bands):
    with rasterio.open(file) as raster:
        valid = np.any([(raster.read_masks(band) > 0) & ~np.isnan(raster.read(band)) for band in bands], axis=0)
    rows, columns = np.nonzero(valid)
    corners = np.concatenate([np.c_[columns + dx, rows + dy] for dx in (0, 1) for dy in (0, 1)])
    expected.append(dict(file=str(file), bands=bands, valid=int(valid.sum()), hull=shapely.multipoints(corners).convex_hull.area))


def write(dtype, count=1, nodata=0, mask=None, top=100, tags=None, **options):
    name = "-".join(str(part) for part in [len(expected), dtype, count, nodata, mask, *options.values()])
    file = folder / f"{name}.tif"
    data = random.integers(1, top + 1, (count, HEIGHT, WIDTH)).astype("complex64" if "complex" in dtype else dtype)
    for band in data if nodata is not None else []:
        band[~blob()] = nodata
    if mask == "alpha":
        data[-1] = blob() * (255 if dtype == "uint8" else 300)
    if mask and dtype == "float32":
        data[0][~blob()] = np.nan
    grid = dict(width=WIDTH, height=HEIGHT, crs="EPSG:32632", transform=from_origin(5e5, 5e6, 30, 30))
    with rasterio.Env(GDAL_TIFF_INTERNAL_MASK=mask != "sidecar"):
        with rasterio.open(file, "w", driver="GTiff", dtype=dtype, count=count, nodata=None if tags else nodata, **grid, **options) as raster:
            if mask == "alpha":
                raster.colorinterp = [*raster.colorinterp[:-1], ColorInterp.alpha]
            raster.update_tags(**(tags or {}))
            raster.write(data)
            if mask in ("internal", "sidecar"):
                raster.write_mask(blob())
    record(file, [1])
    if count == 3:
        record(file, [2, 3])


for dtype, endianness, predictor in itertools.product(TYPES, ["little", "big"], [1, 2, 3]):
    if predictor < 3 or "float" in dtype:
        write(dtype, 3, 101, compress="deflate", predictor=predictor, endianness=endianness, **TILES)
        write(dtype, 1, 101, compress="lzw", predictor=predictor, endianness=endianness, blockysize=7)
for compress, layout, interleave in itertools.product(
    ["none", "deflate", "lzw", "packbits", "zstd", "lzma", "lerc", "lerc_deflate", "lerc_zstd"], [TILES, dict(blockysize=16)], ["pixel", "band"]
):
    write("int16", 3, -9999, compress=compress, interleave=interleave, bigtiff="yes", **layout)
    write("float32", 3, np.nan, compress=compress, interleave=interleave, sparse_ok=True, **layout)
for bits, dtype in [(1, "uint8"), (2, "uint8"), (4, "uint8"), (7, "uint8"), (11, "uint16"), (12, "uint16"), (20, "uint32"), (24, "uint32")]:
    write(dtype, 3, top=min(100, 2**bits - 1), nbits=bits, compress="deflate", **TILES)
    write(dtype, top=min(100, 2**bits - 1), nbits=bits)
    write(dtype, nodata=min(bits - 1, 1), top=min(100, 2**bits - 1), nbits=bits, endianness="big")
for nodata in [np.inf, -np.inf, -9999.9, 1e20, -3.4028234663852886e38, 1e-30]:
    for dtype in ["float32", "float64"]:
        write(dtype, nodata=nodata, sparse_ok=True, **TILES)
for layout in [TILES, dict(blockysize=16)]:
    write("float32", nodata=-5, nbits=16, compress="deflate", predictor=3, **layout)
    for compress, mask in itertools.product(["deflate", "jpeg", "webp"], ["internal", "sidecar"]):
        write("uint8", 3, None, mask, compress=compress, **layout)
    for mask in ["internal", "sidecar"]:
        write("float32", 1, None, mask, **layout)
        write("uint16", 1, 0, mask, **layout)
    for compress in ["deflate", "webp", "lerc"]:
        write("uint8", 4, None, "alpha", compress=compress, photometric="rgb", **layout)
    write("uint16", 2, None, "alpha", interleave="band", **layout)
    write("uint8", 3, 0, compress="webp", webp_lossless=True, **layout)
    write("uint8", 1, 0, compress="jpeg", **layout)
    for photometric in ["rgb", "minisblack"]:
        write("uint8", 3, 0, compress="jpeg", photometric=photometric, **layout)
    write("uint8", 3, 0, tags=dict(NODATA_VALUES="0 0 0"), **layout)
    write("complex64", **layout)
    write("complex_int16", compress="deflate", **layout)
    write("uint8", top=1, nbits=1, compress="ccittfax4", **layout)
json.dump(expected, sys.stdout)
