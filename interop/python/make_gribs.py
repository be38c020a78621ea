"""Writes each kind of GRIB grid in each scan order with ecCodes, and prints where ecCodes puts some of its values."""
import json
import pathlib
import sys

import eccodes
import numpy as np

NX, NY = 48, 36


def angular(south, west, step, **more):
    return dict(
        Ni=NX, Nj=NY, latitudeOfFirstGridPointInDegrees=south, longitudeOfFirstGridPointInDegrees=west % 360,
        latitudeOfLastGridPointInDegrees=south + step * (NY - 1), longitudeOfLastGridPointInDegrees=(west + step * (NX - 1)) % 360,
        iDirectionIncrementInDegrees=step, jDirectionIncrementInDegrees=step, **more,
    )


def projected(lat, lon, metres, **more):
    return dict(Nx=NX, Ny=NY, latitudeOfFirstGridPointInDegrees=lat, longitudeOfFirstGridPointInDegrees=lon, DxInMetres=metres, DyInMetres=metres, **more)


GRIDS = {
    "over-greenwich": (0, angular(30.0, -10.0, 0.5)),
    "over-antimeridian": (0, angular(-20.0, 170.0, 0.5)),
    "rotated": (1, angular(-10.0, -12.0, 0.5, latitudeOfSouthernPoleInDegrees=-40.0, longitudeOfSouthernPoleInDegrees=10.0)),
    "lambert": (30, projected(25.0, 240.0, 90e3, LaDInDegrees=38.5, LoVInDegrees=262.5, Latin1InDegrees=38.5, Latin2InDegrees=38.5)),
    "lambert-secant": (30, projected(40.0, 350.0, 50e3, LaDInDegrees=45.0, LoVInDegrees=10.0, Latin1InDegrees=45.0, Latin2InDegrees=60.0)),
    "lambert-south": (30, projected(-45.0, 110.0, 90e3, LaDInDegrees=-30.0, LoVInDegrees=135.0, Latin1InDegrees=-30.0, Latin2InDegrees=-30.0, projectionCentreFlag=128)),
    "polar-north": (20, projected(41.6, 185.1, 80e3, LaDInDegrees=60.0, orientationOfTheGridInDegrees=225.0)),
    "polar-south": (20, projected(-70.0, 300.0, 30e3, LaDInDegrees=-60.0, orientationOfTheGridInDegrees=0.0, projectionCentreFlag=128)),
    "mercator": (10, dict(Ni=NX, Nj=NY, latitudeOfFirstGridPointInDegrees=-10.0, longitudeOfFirstGridPointInDegrees=165.0, LaDInDegrees=20.0, DiInMetres=60e3, DjInMetres=60e3, orientationOfTheGridInDegrees=0.0)),
}


def write(name, message, values):
    eccodes.codes_set_values(message, values.ravel().astype(float))
    file = pathlib.Path(sys.argv[1]) / f"{name}.grib2"
    file.write_bytes(eccodes.codes_get_message(message))
    return str(file)


def places(message, shape):
    return [eccodes.codes_get_array(message, key).reshape(shape) for key in ("longitudes", "latitudes")]


cases = []
values = np.arange(NX * NY).reshape(NY, NX)
for name, (template, keys) in GRIDS.items():
    base = eccodes.codes_grib_new_from_samples("GRIB2")
    for key, value in dict(gridDefinitionTemplateNumber=template, shapeOfTheEarth=6, scanningMode=64, bitsPerValue=16, **keys).items():
        eccodes.codes_set(base, key, value)
    write(name, base, values)
    lons, lats = places(base, values.shape)
    cells = [(0, 0), (0, NX - 1), (NY - 1, 0), (NY - 1, NX - 1), (5, 31), (20, 7)]
    points = [[(lons[cell] + 180) % 360 - 180, lats[cell], int(values[cell])] for cell in cells]
    for scan in (0, 32, 64, 96, 128, 192):
        message = eccodes.codes_clone(base)
        rows, columns = slice(None, None, 1 if scan & 64 else -1), slice(None, None, -1 if scan & 128 else 1)
        if template <= 1:
            ys = (keys["latitudeOfFirstGridPointInDegrees"], keys["latitudeOfLastGridPointInDegrees"])[rows]
            xs = (keys["longitudeOfFirstGridPointInDegrees"], keys["longitudeOfLastGridPointInDegrees"])[columns]
        else:
            ys, xs = (array[rows, columns].ravel()[[0, -1]] for array in (lats, lons))
        for end, y, x in list(zip(("First", "Last"), ys, xs))[: 2 if template <= 10 else 1]:
            eccodes.codes_set(message, f"latitudeOf{end}GridPointInDegrees", float(y))
            eccodes.codes_set(message, f"longitudeOf{end}GridPointInDegrees", float(x) % 360)
        eccodes.codes_set(message, "scanningMode", scan)
        ordered = values[rows, columns]
        cases.append(dict(file=write(f"{name}-{scan}", message, ordered.T if scan & 32 else ordered), cells=cells, points=points, shape=[NY, NX]))

whole = []
for sample in ("regular_gg_sfc_grib2", "reduced_gg_pl_32_grib2"):
    message = eccodes.codes_grib_new_from_samples(sample)
    whole.append(write(sample, message, np.arange(eccodes.codes_get(message, "numberOfDataPoints"))))
json.dump(dict(cases=cases, whole=whole), sys.stdout)
