"""Writes rasters in awkward places and CRSs, and prints points that PROJ puts well inside and outside each."""
import json
import pathlib
import sys

import numpy as np
import rasterio
import shapely
from affine import Affine
from pyproj import CRS, Transformer

folder = pathlib.Path(sys.argv[1])
random = np.random.default_rng(11)
SIDE = 240
MARGIN_PIXELS = 1.5
SINUSOIDAL = "+proj=sinu +R=6371007.181"
TILE = 1111950.5197665
PLACES = {
    "pole-inside": ("EPSG:3413", -1e6, -8e5, 9e5, 1.2e6),
    "pole-centred": ("EPSG:3031", -2e6, -2e6, 2e6, 2e6),
    "pole-on-edge": ("EPSG:3413", 0, -1e6, 2e6, 1e6),
    "pole-on-edge-south": ("EPSG:3031", -1e6, -2e6, 1e6, 0),
    **{
        f"pole-corner-{code}-{x}-{y}": (f"EPSG:{code}", x * 1e6, y * 1e6, (x + 1) * 1e6, (y + 1) * 1e6)
        for code in (3413, 3031, 6931) for x in (-1, 0) for y in (-1, 0)
    },
    "pole-just-missed": ("EPSG:3031", 30, -1e5, 2e5, 1e5),
    "pole-small": ("EPSG:3995", -600, -500, 600, 700),
    "ups": ("EPSG:32661", 1e6, 1e6, 3e6, 3e6),
    "ease-north": ("EPSG:6931", -9e6, -9e6, 9e6, 9e6),
    "ease-south-old": ("EPSG:3409", -9036842.76, -9036842.76, 9036842.76, 9036842.76),
    "ease-global": ("EPSG:6933", -17367530.45, -7314540.83, 17367530.45, 7314540.83),
    "utm-1": ("EPSG:32601", 1e5, 7e6, 5e5, 7.4e6),
    "utm-60-south": ("EPSG:32760", 7e5, 8e6, 9.5e5, 8.25e6),
    "utm-over-pole": ("EPSG:32633", 3e5, 9.8e6, 7e5, 10.2e6),
    "pacific-mercator": ("EPSG:3832", 2e6, -3e6, 6e6, 1e6),
    "web-mercator": ("EPSG:3857", -20037508.342789244, -20037508.342789244, 20037508.342789244, 20037508.342789244),
    "web-mercator-over": ("EPSG:3857", 1.9e7, -1e6, 2.1e7, 1e6),
    "alaska": ("EPSG:3338", -2.3e6, 3e5, 1.6e6, 2.5e6),
    "lambert-over-pole": ("+proj=lcc +lat_1=60 +lat_2=75 +lat_0=70 +lon_0=-100 +datum=WGS84", -3e6, -2e6, 3e6, 4e6),
    "below-180": ("EPSG:4326", -200, 10, -170, 40),
    "far-east": ("EPSG:4326", 200, -30, 290, 30),
    "global-0-360": ("EPSG:4326", 0, -90, 360, 90),
    "global-centres": ("EPSG:4326", -180.75, -90.375, 179.25, 90.375),
    "global-overlap": ("EPSG:4326", -181, -60, 181, 60),
    "arctic-band": ("EPSG:4326", -180, 60, 180, 90),
    "nad83-global": ("EPSG:4269", -180, -90, 180, 90),
    **{
        f"modis-h{h}v{v}": (SINUSOIDAL, (h - 18) * TILE, (8 - v) * TILE, (h - 17) * TILE, (9 - v) * TILE)
        for h, v in [(0, 8), (35, 10), (17, 0), (18, 17), (14, 1), (9, 2), (1, 7), (14, 0), (21, 17)]
    },
    "sinusoidal-world": (SINUSOIDAL, -18 * TILE, -9 * TILE, 18 * TILE, 9 * TILE),
    "mollweide": ("ESRI:54009", -18041000, -9021000, 18041000, 9021000),
    "mollweide-pacific": ("+proj=moll +lon_0=150 +datum=WGS84", -18.1e6, -9.1e6, 18.1e6, 9.1e6),
    "robinson": ("ESRI:54030", -17.1e6, -8.7e6, 17.1e6, 8.7e6),
    "equal-earth": ("EPSG:8857", -17.3e6, -8.4e6, 17.3e6, 8.4e6),
    "goes-west": ("+proj=geos +h=35786023 +lon_0=-137 +sweep=x +ellps=GRS80", -5434894, -5434894, 5434894, 5434894),
    "himawari": ("+proj=geos +h=35785863 +lon_0=140.7 +ellps=WGS84", -5.5e6, -5.5e6, 5.5e6, 5.5e6),
    "goes-conus": ("+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80", -3627271, 1583173, 1382771, 4589199),
    "orthographic": ("+proj=ortho +lat_0=60 +lon_0=170 +R=6371000", -6.5e6, -6.5e6, 6.5e6, 6.5e6),
    "azimuthal-both-poles": ("+proj=aeqd +lat_0=10 +lon_0=30 +R=6371000", -1.3e7, -1.3e7, 1.3e7, 1.3e7),
    "azimuthal-world": ("+proj=laea +lat_0=40 +lon_0=-100 +R=6371000", -1.3e7, -1.3e7, 1.3e7, 1.3e7),
    "rotated-pole": ("+proj=ob_tran +o_proj=longlat +o_lat_p=39.25 +o_lon_p=0 +lon_0=18 +R=6371229", -28, -23, 18, 22),
    "rotated-arctic": ("+proj=ob_tran +o_proj=longlat +o_lat_p=6.55 +o_lon_p=0 +lon_0=180 +R=6371229", -29, -24, 22, 34),
    "swiss": ("EPSG:2056", 2.6e6, 1.2e6, 2.6024e6, 1.2024e6),
    "krovak": ("EPSG:5514", -7.4e5, -1.05e6, -7.376e5, -1.0476e6),
    "paris-grads": ("EPSG:27572", 6e5, 2.4e6, 6.024e5, 2.4024e6),
    "gauss-krueger": ("EPSG:31467", 3.5e6, 5.5e6, 3.5024e6, 5.5024e6),
    "new-zealand": ("EPSG:27200", 2.6e6, 6e6, 2.6024e6, 6.0024e6),
    "laea-europe": ("EPSG:3035", 2e6, 1e6, 7e6, 6e6),
    "custom-feet": ("+proj=tmerc +lat_0=31 +lon_0=-110.2 +k=0.9999 +x_0=213360 +datum=NAD83 +units=us-ft", 6e5, 3e5, 6.04e5, 3.04e5),
    "custom-shift": ("+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=1e5 +y_0=4e5 +ellps=bessel +towgs84=565,50,465,-0.4,0.35,-1.9,4", 1e5, 4e5, 1.012e5, 4.012e5),
    "custom-oblique": ("+proj=omerc +lat_0=4 +lonc=102.25 +alpha=323.03 +gamma=323.13 +k=0.99984 +x_0=804671 +no_uoff +ellps=GRS80", 4e5, 3e5, 4.012e5, 3.012e5),
    "custom-stereo": ("+proj=stere +lat_0=90 +lat_ts=60 +lon_0=10 +R=6370040", -5e5, -4.7e6, 4e5, -3.8e6),
    "custom-plate": ("+proj=eqc +lat_ts=30 +lon_0=180 +datum=WGS84", -3e6, -1e6, 3e6, 5e6),
    "custom-albers": ("+proj=aea +lat_1=-18 +lat_2=-36 +lon_0=133 +ellps=GRS80 +units=km", -2000, -4500, 2000, -1000),
}


def probes(crs, transform, region):
    to_ground = Transformer.from_crs(crs, 4326, always_xy=True)
    near_edge = shapely.get_coordinates(shapely.segmentize([region.buffer(size).boundary for size in (-1.7, 1.7)], 2.3)).T
    lon, lat = to_ground.transform(*(transform * np.c_[near_edge, random.uniform(0, SIDE, (2, 600))]))
    lon = (np.r_[lon, random.uniform(-180, 180, 600)] + 180) % 360 - 180
    lat = np.r_[lat, np.degrees(np.arcsin(random.uniform(-1, 1, 600)))]
    lon, lat = lon[abs(lat) < 90], lat[abs(lat) < 90]
    x, y = to_ground.transform(lon, lat, direction="INVERSE")
    period = {"Geographic 2D CRS": 360}.get(crs.type_name, 40075016.68557849 if crs.to_epsg() == 3857 else 0)
    depth = np.full(len(x), -np.inf)
    for turn in (-1, 0, 1):
        column, row = ~transform * (np.nan_to_num(x, posinf=1e30) + turn * period, np.nan_to_num(y, posinf=1e30))
        points = shapely.points(np.clip(column, -1e6, 1e6), np.clip(row, -1e6, 1e6))
        depth = np.maximum(depth, shapely.distance(region.boundary, points) * np.where(shapely.contains(region, points), 1, -1))
    # The limb of the Earth is an edge too, so a probe must have ground all around it.
    on_earth = np.all([
        np.isfinite(to_ground.transform(x + dx * 2 * transform.a, y + dy * 2 * transform.e)[0]) for dx in (-1, 1) for dy in (-1, 1)
    ], axis=0)
    pairs = np.c_[lon, lat]
    return dict(inside=pairs[(depth > MARGIN_PIXELS) & on_earth].tolist(), outside=pairs[(depth < -MARGIN_PIXELS) & np.isfinite(x)].tolist())


cases = []
for name, (definition, west, south, east, north) in PLACES.items():
    transform = Affine((east - west) / SIDE, 0, west, 0, (south - north) / SIDE, north)
    y, x = np.mgrid[:SIDE, :SIDE] + 0.5 - SIDE / 2
    masks = {"full": np.ones((SIDE, SIDE), bool), "diamond": abs(x) + abs(y) < SIDE * 0.7}
    for kind, valid in masks.items():
        rows, columns = np.nonzero(valid)
        region = shapely.multipoints(np.concatenate([np.c_[columns + dx, rows + dy] for dx in (0, 1) for dy in (0, 1)])).convex_hull
        found = probes(CRS(definition), transform, region)
        if not found["inside"] and kind != "full":
            continue
        for flavour in ["STANDARD", "ESRI_PE"] if name.startswith("custom") and "shift" not in name else ["STANDARD"]:
            file = folder / f"{name}-{kind}-{flavour}.tif"
            profile = dict(width=SIDE, height=SIDE, count=1, dtype="uint8", nodata=0, crs=definition, transform=transform)
            with rasterio.open(file, "w", driver="GTiff", geotiff_keys_flavor=flavour, **profile) as raster:
                raster.write(valid.astype("uint8"), 1)
            cases.append(dict(name=str(file), **found))
json.dump(cases, sys.stdout)
