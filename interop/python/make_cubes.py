"""Writes odd but sound cubes in each container, and prints what netCDF4, cftime and pyproj make of them."""

import json
import sys
import warnings
from pathlib import Path

import cftime
import netCDF4
import numcodecs
import numpy as np
import pyproj
import xarray as xr
import zarr

warnings.simplefilter("ignore")
folder = Path(sys.argv[1])
truths = {}
LON, LAT = 10.25 + 0.5 * np.arange(12), 45.25 + 0.5 * np.arange(8)
WHOLE = [10, 45, 16, 49]
GRID = {"lat": (("lat",), LAT, {"units": "degrees_north"}), "lon": (("lon",), LON, {"units": "degrees_east"})}
DAY = {"time": (("time",), [0.0], {"units": "days since 2020-01-15"})}
HOURS = {"units": "hours since 2024-01-01"}


def write(name, variables, **truth):
    """`variables` has the dimensions, the stored values and the attributes of each."""
    variables = {key: (dims, np.asarray(values), attrs) for key, (dims, values, attrs) in variables.items()}
    is_classic = all(values.dtype.str[1:] not in ("u1", "u2", "u4", "i8", "u8") for _, values, _ in variables.values())
    formats = {"nc4": "NETCDF4", "cdf5": "NETCDF3_64BIT_DATA", **({"nc3": "NETCDF3_CLASSIC"} if is_classic else {})}
    for ending, format in formats.items():
        with netCDF4.Dataset(folder / f"{name}-{ending}.nc", "w", format=format) as file:
            for key, (dims, values, attrs) in variables.items():
                for dim, length in zip(dims, values.shape):
                    if dim not in file.dimensions:
                        file.createDimension(dim, None if dim == "Time" else length)
                variable = file.createVariable(key, values.dtype, dims, fill_value=attrs.get("_FillValue"))
                variable.set_auto_maskandscale(False)
                variable.setncatts({each: value for each, value in attrs.items() if each != "_FillValue"})
                variable[...] = values
        truths[f"{name}-{ending}"] = truth
    for version in (2, 3):
        group = zarr.open_group(folder / f"{name}-zarr{version}.zarr", mode="w", zarr_format=version)
        for key, (dims, values, attrs) in variables.items():
            if values.dtype.kind == "S":
                dims, values = dims[:-1], netCDF4.chartostring(values).astype("S19" if version == 2 else "U19")
            named = {"dimension_names": dims} if version == 3 else {"fill_value": None}
            array = group.create_array(key, shape=values.shape, dtype=values.dtype, **named)
            array[...] = values
            array.attrs.update({each: np.asarray(value).tolist() for each, value in attrs.items()})
            if version == 2:
                array.attrs["_ARRAY_DIMENSIONS"] = list(dims)
        truths[f"{name}-zarr{version}"] = truth
    return truth


def missing(name, dtype, good, bad, is_read_by_netcdf4=True, **attrs):
    values = np.full((8, 12), good, dtype)
    values[:, 4:] = np.resize(np.array(bad).astype(dtype), (8, 8))
    truth = write(name, {**GRID, **DAY, "v": (("lat", "lon"), values, attrs)}, bbox=[10, 45, 12, 49])
    if is_read_by_netcdf4:
        with netCDF4.Dataset(folder / f"{name}-nc4.nc") as file:
            valid = LON[~np.ma.getmaskarray(file["v"][:]).all(axis=0)]
        truth["bbox"] = [valid.min() - 0.25, 45, valid.max() + 0.25, 49]


missing("range", "f4", 0.1, [-1, 9], valid_range=np.float32([0, 0.1]))
missing("least", "i2", 5, [-3], valid_min=np.int16(0))
missing("most-of-bytes", "u1", 100, [101, 254], valid_max=np.uint8(100))
missing("packed", "i2", 900, [1001], valid_range=np.int16([0, 1000]), scale_factor=0.01, add_offset=273.0)
missing("unpacked", "i2", -19000, [0], False, valid_range=np.float32([150, 350]), scale_factor=0.01, add_offset=477.65)
missing("unsigned", "i2", -20000, [-2], valid_range=np.int16([0, -6]), _Unsigned="true")
missing("full-byte", "i1", -56, [-1], False, valid_range=np.int16([0, 250]))
missing("list", "i2", 1, [-9, -99], missing_value=np.int16([-9, -99]))
missing("own-fill", "i2", -32767, [-1], _FillValue=np.int16(-1))
for kind in ["i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]:
    missing(f"unset-{kind}", kind, 1, [netCDF4.default_fillvals[kind]])
write("unset-bytes", {**GRID, **DAY, "v": (("lat", "lon"), np.full((8, 12), -127, "i1"), {})}, bbox=WHOLE)
stale = {"lon": (("lon",), LON, {"units": "degrees_east", "valid_range": [-180.0, 12.0]})}
write("stale-range", {**GRID, **stale, **DAY, "v": (("lat", "lon"), np.ones((8, 12)), {})}, bbox=WHOLE)


def box_of(crs, x, y):
    half = [abs(each[-1] - each[0]) / (len(each) - 1) / 2 for each in (x, y)]
    edges = [np.linspace(min(each) - side, max(each) + side, 50) for each, side in zip((x, y), half)]
    lon, lat = pyproj.Transformer.from_crs(crs, 4326, always_xy=True).transform(*np.meshgrid(*edges))
    return [lon.min(), lat.min(), lon.max(), lat.max()]


def projected(name, crs, x, y, units, size=1, mapping=None, cells=None, dtype="f8", **truth):
    axis = lambda key, values: ((key,), (values / size).astype(dtype), {"units": units} if units else {})
    variables = {"x": axis("x", x), "y": axis("y", y), **DAY}
    variables["crs"] = ((), np.int32(0), mapping or {"crs_wkt": pyproj.CRS(crs).to_wkt()})
    variables["v"] = (("y", "x"), np.ones((len(y), len(x)), "f4"), {"grid_mapping": "crs"})
    if cells:
        lon, lat = pyproj.Transformer.from_crs(crs, cells, always_xy=True).transform(*np.meshgrid(x, y))
        variables["lon"] = (("y", "x"), lon.astype("f4"), {"units": "degrees_east"})
        variables["lat"] = (("y", "x"), lat.astype("f4"), {"units": "degrees_north"})
    write(name, variables, bbox=box_of(crs, x, y), **truth)


X, Y = 500_500 + 1000.0 * np.arange(12), 5_400_500 + 1000.0 * np.arange(8)
UTM = {"proj:transform": [1000, 0, 500_000, 0, -1000, 5_408_000]}
for name, units, size in [("km", "Kilometres", 1e3), ("feet", "ft", 0.3048), ("hundreds", "100 km", 1e5)]:
    projected(name, 32632, X, Y, units, size, properties={"proj:shape": [8, 12]})
for name, units in [("survey-feet", "US_survey_foot"), ("rioxarray-feet", "0.30480060960121924 metre")]:
    projected(name, 2263, X + 5e5, Y - 52e5, units)
GEOS = pyproj.CRS("+proj=geos +h=35786023 +lon_0=-75 +sweep=x +ellps=GRS80")
scan = {key: value for key, value in GEOS.to_cf().items() if key != "crs_wkt"}
for name, units, radians in [("rad", "rad", 1), ("urad", "µrad", 1e-6), ("deg", "degrees", np.pi / 180), ("bare", "", 1)]:
    projected(f"scan-{name}", GEOS, X - 15e5, Y - 24e5, units, radians * 35786023, scan)
projected("agrees", 32632, X, Y, "m", cells=4326, properties=UTM)
projected("own-datum", 23032, X / 100 + 5e5, Y / 100 + 54e5, "m", cells=4230, properties={"proj:code": "EPSG:23032"})
corners = [pyproj.Transformer.from_crs(zone, 4326, always_xy=True).transform(X[0], Y[0]) for zone in (32632, 32633)]
apart = pyproj.Geod(ellps="sphere").inv(*corners[0], *corners[1])[2]
wrong = {"crs_wkt": pyproj.CRS(32633).to_wkt()}
projected("disagrees", 32632, X, Y, "m", mapping=wrong, cells=4326, warning=f"up to {apart / 1000:.0f} km from")
fine = 540_100.15 + 0.3 * np.arange(200), 5_430_500.15 - 0.3 * np.arange(200)
projected("float32", 32619, *fine, "m", dtype="f4", properties={"proj:shape": [200, 200]})
radians = dict(zip(("lon", "lat"), [(("j", "i"), np.radians(each), {"units": "radian"}) for each in np.meshgrid(LON, LAT)]))
write("cells-in-radians", {**radians, **DAY, "v": (("j", "i"), np.ones((8, 12)), {})}, bbox=WHOLE, within=0.01)


def timed(name, times, dims, properties, coordinates="", **truth):
    shape = [next(np.shape(values)[names.index(dim)] for names, values, _ in times.values() if dim in names) for dim in dims]
    data = ((*dims, "lat", "lon"), np.ones((*shape, 8, 12), "f4"), {"coordinates": coordinates})
    write(name, {**GRID, **times, "v": data}, bbox=WHOLE, properties=properties, **truth)


for name, units, calendar, value, as_cftime in [
    ("packed-hour", "hours since 20200115T0600", "standard", 3, "hours since 2020-01-15 06:00"),
    ("zone", "hours since 2020-01-15 06:00:00 +05:30", "standard", 3, None),
    ("before-christ", "days since -0100-03-01", "standard", 774_000, None),
    ("year-zero", "days since 0000-01-01", "proleptic_gregorian", 737_805, None),
    ("noleap-zero", "days since 0000-01-01", "noleap", 737_805, None),
    ("gregorian-julian-day", "days since -4713-11-24 12:00", "proleptic_gregorian", 2_458_864.25, None),
    ("modified", "MJD", "standard", 58_863.5, "days since 1858-11-17"),
]:
    instant = cftime.num2date(value, as_cftime or units, calendar).isoformat() + "Z"
    timed(name, {"time": (("time",), [float(value)], {"units": units, "calendar": calendar})}, ["time"], {"datetime": instant})
span = lambda start, end: {"start_datetime": f"2024-01-{start}:00:00Z", "end_datetime": f"2024-01-{end}:00:00Z"}
timed("absolute", {"time": (("time",), [20240101.25, 20240102.5], {"units": "day as %Y%m%d.%f"})}, ["time"], span("01T06", "02T12"))
timed("unset-time", {"time": (("time",), np.int32([6, 12, -2147483647]), HOURS)}, ["time"], span("01T06", "01T12"), warning="1 of 3 steps")
letters = np.array([list("2024-01-01_06:00:00"), list("2024-01-01_12:00:00")], "S1")
timed("wrf", {"Times": (("Time", "DateStrLen"), letters, {})}, ["Time"], span("01T06", "01T12"), steps=2)

RUN, VALID = {**HOURS, "standard_name": "forecast_reference_time"}, {**HOURS, "standard_name": "time"}
PERIOD = {"units": "hours", "standard_name": "forecast_period"}
ONE_RUN = {**span("01T12", "02T06"), "forecast:reference_datetime": "2024-01-01T06:00:00Z", "forecast:horizon": "PT24H"}
step, valid = (("step",), [6.0, 24.0], PERIOD), [12.0, 30.0]
timed("cfgrib", {"time": ((), 6.0, RUN), "step": step, "valid_time": (("step",), valid, VALID)}, ["step"], ONE_RUN, "time valid_time", steps=2)
timed("summed", {"time": (("time",), [6.0], RUN), "step": step}, ["time", "step"], ONE_RUN, steps=1)
iris = {"time": (("time",), valid, VALID), "forecast_period": (("time",), [0.25, 1], {**PERIOD, "units": "days"})}
timed("iris", {**iris, "forecast_reference_time": ((), 6.0, RUN)}, ["time"], ONE_RUN, steps=2)
timed("periods-alone", iris, ["time"], ONE_RUN, steps=2)
runs = {"reftime": (("reftime",), [0.0, 6.0], RUN), "time": (("reftime", "time"), [[6.0, 24.0], valid], VALID)}
timed("thredds", runs, ["reftime", "time"], span("01T06", "02T06"), "reftime time", steps=2)
bench = {"time": (("time",), [0.0, 6.0], HOURS), "prediction_timedelta": (("prediction_timedelta",), [6.0, 24.0], {"units": "hours"})}
timed("unnamed-runs", bench, ["time", "prediction_timedelta"], span("01T06", "02T06"), steps=2)

half = np.where(LON < 12, 1, np.nan) * np.ones((8, 1))
plain = xr.Dataset({"v": (("lat", "lon"), half)}, {"lon": LON, "lat": LAT, "time": np.datetime64("2020-01-15")})
for name, encoding in {
    "bz2": {"compressors": [numcodecs.BZ2()]},
    "xz": {"compressors": [numcodecs.LZMA()]},
    "lzma": {"compressors": [numcodecs.LZMA(format=2)]},
    "quantize": {"filters": [numcodecs.Quantize(2, "f8")]},
}.items():
    plain.to_zarr(folder / f"codec-{name}.zarr", zarr_format=2, encoding={"v": encoding})
    truths[f"codec-{name}"] = {"bbox": [10, 45, 12, 49]}
plain.to_zarr(folder / "codec-new-bz2.zarr", zarr_format=3, encoding={"v": {"compressors": [zarr.codecs.numcodecs.BZ2()]}})
truths["codec-new-bz2"] = {"bbox": [10, 45, 12, 49]}


def geozarr(name, version, of_group, of_arrays, **truth):
    root = zarr.open_group(folder / f"{name}.zarr", mode="w", zarr_format=version, attributes=of_group)
    days = np.array(["2024-01-01T06", "2024-01-02T12"], "M8[s]")
    for path, (shape, dims, attrs) in {**of_arrays, "time": ((2,), ["time"], {})}.items():
        named = {"dimension_names": dims} if version == 3 else {}
        array = root.create_array(path, data=days if path == "time" else np.ones(shape, "f4"), **named)
        array.attrs.update({**attrs, **({"_ARRAY_DIMENSIONS": dims} if version == 2 else {})})
    if version == 2:
        root.create_array("records", shape=(2,), dtype=[("a", "i4"), ("b", "f4")])
    truths[name] = {**truth, "properties": {**span("01T06", "02T12"), **truth.get("properties", {})}}


YX, FINE = ["y", "x"], UTM["proj:transform"]
ON_UTM = {"bbox": box_of(32632, X, Y), "properties": {**UTM, "proj:code": "EPSG:32632"}}
CODE, ARRAY = {"proj:code": "EPSG:32632", "spatial:dimensions": YX}, {"v": ((8, 12), YX, {})}
geozarr("geo-group", 2, {**CODE, "spatial:transform": FINE}, ARRAY, **ON_UTM)
geozarr("geo-box", 3, {**CODE, "spatial:bbox": [500_000, 5_400_000, 512_000, 5_408_000]}, ARRAY, **ON_UTM)
node = {"spatial:transform": [1000, 0, 500_500, 0, 1000, 5_400_500], "spatial:registration": "node", "spatial:dimensions": YX}
geozarr("geo-node", 3, {"proj:wkt2": pyproj.CRS(32632).to_wkt()}, {"deep/v": ((12, 8), ["x", "y"], node)}, **ON_UTM)
geozarr("geo-json", 3, {"proj:code": "EPSG:4326"}, {"v": ((8, 12), YX, {**node, "proj:projjson": pyproj.CRS(32632).to_json_dict()})}, **ON_UTM)
layout = [{"asset": "fine", "spatial:transform": FINE}, {"asset": "coarse", "spatial:transform": [2000, 0, 500_000, 0, -2000, 5_408_000]}]
geozarr("geo-levels", 3, {**CODE, "multiscales": {"layout": layout}}, {"coarse/v": ((4, 6), YX, {}), "fine/v": ARRAY["v"]}, **ON_UTM)
turned = [0.4, 0.3, 10, 0.3, -0.4, 45]
geozarr("geo-turned", 3, {"proj:code": "OGC:CRS84", "spatial:transform": turned}, ARRAY, bbox=[10, 41.8, 17.2, 48.6], properties={"proj:transform": turned})

with netCDF4.Dataset(folder / "unfinished.nc", "w") as file:
    for key, (dims, values, attrs) in {**GRID, "time": (("time",), [6, 12], HOURS)}.items():
        file.createDimension(key, None if key == "time" else len(values))
        file.createVariable(key, "f8", dims).setncatts(attrs)
        file[key][:] = values
    file.createVariable("v", "i2", ("time", "lat", "lon"))[0, :, :4] = 1
    file.createVariable("pairs", file.createCompoundType(np.dtype([("a", "i4"), ("b", "f4")]), "pair"), ("lat",))
    file.createVariable("ragged", file.createVLType("i4", "row"), ("lat",))
    file.createVariable("kinds", file.createEnumType("u1", "kind", {"land": 0, "sea": 1}), ("lat",), fill_value=0)
truths["unfinished"] = {"bbox": [10, 45, 12, 49], "properties": span("01T06", "01T12")}

refused = folder.parent / "refused"
refused.mkdir()
for format in ["NETCDF4", "NETCDF3_CLASSIC"]:
    stepless = plain.expand_dims("time").isel(time=slice(0, 0))
    stepless.to_netcdf(refused / f"stepless-{format}.nc", format=format, unlimited_dims=["time"])
stepless.to_zarr(refused / "stepless.zarr")
plain.to_zarr(refused / "base64.zarr", zarr_format=2, encoding={"v": {"compressors": [numcodecs.Base64()]}})
for name in ["zstd", "bzip2"]:
    plain.to_netcdf(refused / f"{name}.nc", encoding={"v": {"compression": name}})

print(json.dumps(truths))
