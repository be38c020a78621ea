"""Writes shared/crs/epsg.json from the EPSG dataset in PROJ. Run it with `npm run generate:epsg`."""

import json
import math
import re
import warnings
from pathlib import Path

import numpy as np
from pyproj import CRS, Transformer, database
from pyproj.crs import Ellipsoid, PrimeMeridian
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

warnings.simplefilter("ignore")

# These belong to the geographic CRS or the axes, and are stored there.
NOT_OF_THE_PROJECTION = {
    "datum", "ellps", "a", "b", "rf", "f", "R", "pm", "towgs84", "nadgrids", "units", "to_meter", "vunits",
    "no_defs", "type", "wktext",
}
ARC_SECOND = math.radians(1 / 3600)
WGS84 = CRS(4326).ellipsoid


def plain(name):
    return re.sub("[^a-z0-9]", "", name.lower().replace("+", "plus"))


def tidy(value, digits=12):
    value = float(f"{value:.{digits}g}")
    return int(value) if value.is_integer() else value


def code_of(thing):
    identifier = thing.to_json_dict().get("id", {})
    return identifier.get("code") if identifier.get("authority") == "EPSG" else None


def axes_of(ellipsoid):
    return [tidy(ellipsoid.semi_major_metre), tidy(ellipsoid.inverse_flattening)]


def degrees_east(meridian):
    return tidy(math.degrees(meridian.longitude * meridian.unit_conversion_factor))


def geocentric(lon, lat, ellipsoid):
    a, b = ellipsoid.semi_major_metre, ellipsoid.semi_minor_metre
    n = a * a / math.hypot(a * math.cos(lat), b * math.sin(lat))
    return np.array([n * math.cos(lat) * math.cos(lon), n * math.cos(lat) * math.sin(lon), n * (b / a) ** 2 * math.sin(lat)])


def fit_helmert(crs, transformer, area):
    """The Helmert values that move points as the operation does, whatever its method or number of steps."""
    west, south, east, north = area.bounds
    east += 360 * (east < west)
    unit = math.degrees(crs.axis_info[0].unit_conversion_factor)
    meridian = degrees_east(crs.prime_meridian)
    rows, wanted = [], []
    for lon in np.linspace(west - 3, east + 3, 6):
        for lat in np.linspace(max(south - 3, -89), min(north + 3, 89), 6):
            to_lon, to_lat = np.radians(transformer.transform(((lon - meridian + 180) % 360 - 180) / unit, lat / unit, errcheck=True))
            x, y, z = source = geocentric(math.radians(lon), math.radians(lat), crs.ellipsoid)
            effects = np.column_stack([np.eye(3), np.array([[0, z, -y], [-z, 0, x], [y, -x, 0]]) * ARC_SECOND, source * 1e-6])
            eastward = [-math.sin(to_lon), math.cos(to_lon), 0]
            northward = [-math.sin(to_lat) * math.cos(to_lon), -math.sin(to_lat) * math.sin(to_lon), math.cos(to_lat)]
            for direction in (eastward, northward):
                rows.append(direction @ effects)
                wanted.append(direction @ (geocentric(to_lon, to_lat, WGS84) - source))
    rows, wanted = np.array(rows), np.array(wanted)
    if abs(wanted).max() < 0.05:
        return []
    for count in (3, 7):
        values = np.linalg.lstsq(rows[:, :count], wanted, rcond=1e-7)[0]
        if abs(rows[:, :count] @ values - wanted).max() < 0.05:
            break
    return [tidy(round(value, 2 if i < 3 else 4)) for i, value in enumerate(values)]


def chained_shift_of(crs):
    """PROJ lists no operation for a few datums that it still reaches through a second one, such as ETRS89."""
    try:
        transformer = Transformer.from_crs(crs, 4326, always_xy=True, allow_ballpark=False)
        values = crs.area_of_use and fit_helmert(crs, transformer, crs.area_of_use)
    except ProjError:
        return []
    return [[[tidy(edge) for edge in crs.area_of_use.bounds], values]] if values else []


def shifts_of(crs):
    """[area, Helmert values] for each grid-free operation, in the order that PROJ prefers where areas overlap."""
    ranked = []
    try:
        transformers = TransformerGroup(crs, 4326, always_xy=True, allow_ballpark=False).transformers
    except (IndexError, ProjError):
        transformers = []
    if not transformers:
        return chained_shift_of(crs)
    for transformer in transformers:
        if not transformer.area_of_use:
            continue
        try:
            values = fit_helmert(crs, transformer, transformer.area_of_use)
        except ProjError:
            continue
        west, south, east, north = bounds = transformer.area_of_use.bounds
        size = ((east - west) % 360 or 360) * (math.sin(math.radians(north)) - math.sin(math.radians(south)))
        accuracy = transformer.accuracy if transformer.accuracy >= 0 else 1e6
        offshore = "- offshore" in transformer.area_of_use.name
        ranked.append(((offshore, accuracy, size), [[tidy(edge) for edge in bounds], values]))
    shifts = [shift for _, shift in sorted(ranked, key=lambda pair: pair[0])]
    return shifts if any(values for _, values in shifts) else []


def projection_of(crs):
    words = [word.lstrip("+") for word in (crs.to_proj4() or "").split()]
    text = " ".join(word for word in words if word.split("=")[0] not in NOT_OF_THE_PROJECTION)
    if [axis.direction for axis in crs.axis_info[:2]] == ["south", "west"] and text and "axis=" not in text:
        text += " axis=swu"
    if "Pseudo Mercator" in crs.coordinate_operation.method_name:
        return "proj=webmerc"
    if "(Spherical)" in crs.coordinate_operation.method_name and crs.ellipsoid.inverse_flattening and "R_A" not in text:
        return text + " rf=0"
    return text


def names_of(crs):
    """EPSG's name for a CRS, and ESRI's."""
    try:
        return [crs.name, *re.findall(r'^\w+\["([^"]+)"', crs.to_wkt("WKT1_ESRI") or "")]
    except CRSError:
        return [crs.name]


def standing_of(crs):
    """Sorts twins. The first is what a file means that spells the CRS out, easting first, under no known name."""
    return crs.is_deprecated, crs.axis_info[0].direction == "north", "UTM" not in crs.name, code_of(crs)


def codes(kind):
    return sorted(int(code) for code in database.get_codes("EPSG", kind, allow_deprecated=True))


table = {
    "source": f"EPSG dataset {database.get_database_metadata('EPSG.VERSION')}, © IOGP, through PROJ",
    "ellipsoids": {code: axes_of(Ellipsoid.from_epsg(code)) for code in codes(PJType.ELLIPSOID)},
    "meridians": {code: degrees_east(PrimeMeridian.from_epsg(code)) for code in codes(PJType.PRIME_MERIDIAN)},
    "units": {
        unit.code: tidy(math.degrees(unit.conv_factor) if unit.category == "angular" else unit.conv_factor, 15)
        for unit in database.get_units_map("EPSG", allow_deprecated=True).values()
        if unit.category in ("linear", "angular") and unit.conv_factor
    },
    "datums": {}, "names": {}, "geographic": {}, "projections": [], "conversions": {}, "projected": {}, "compound": {},
    "unsupported": {}, "twins": {},
}
# CRSs that differ only in their name, their area of use, their order of axes or in being deprecated.
twins = {}

geographic = [CRS(code) for code in codes(PJType.GEOGRAPHIC_2D_CRS) + codes(PJType.GEOGRAPHIC_3D_CRS)]
for crs in sorted(geographic, key=lambda crs: (crs.is_deprecated, len(crs.axis_info), code_of(crs) != 4326)):
    code = code_of(crs)
    unit = tidy(math.degrees(crs.axis_info[0].unit_conversion_factor))
    table["geographic"][code] = [crs.datum.name, *axes_of(crs.ellipsoid), degrees_east(crs.prime_meridian), unit, shifts_of(crs)]
    table["datums"].setdefault(code_of(crs.datum) or 0, code)
    if len(crs.axis_info) == 2:
        twins.setdefault((crs.datum.name, unit), []).append(crs)
    spellings = [crs.to_wkt(version) or "" for version in ("WKT1_GDAL", "WKT1_ESRI")] if len(crs.axis_info) == 2 else []
    for name in [crs.datum.name, *re.findall(r'DATUM\["(?:D_)?([^"]+)"', " ".join(spellings))]:
        table["names"].setdefault(plain(name), code)

positions = {}
for code in codes(PJType.PROJECTED_CRS):
    crs = CRS(code)
    try:
        projection = projection_of(crs)
    except CRSError:
        projection = ""
    if not projection:
        table["unsupported"][code] = [crs.name, crs.coordinate_operation.method_name]
        continue
    position = positions.setdefault(projection, len(positions))
    table["conversions"].setdefault(code_of(crs.coordinate_operation) or 0, position)
    unit = tidy(crs.axis_info[0].unit_conversion_factor, 15)
    table["projected"][code] = [code_of(crs.geodetic_crs), position] + [unit] * (unit != 1)
    twins.setdefault((crs.datum.name, position, unit), []).append(crs)

named = []
for group in twins.values():
    group.sort(key=standing_of)
    named += group if len(group) > 1 or group[0].is_deprecated else []
    for crs in group[0 if group[0].is_deprecated else 1:]:
        if entry := table["projected"].get(code_of(crs)):
            entry[2:] = [entry[2] if entry[2:] else 1, 1]
for crs in sorted(named, key=standing_of):
    for name in names_of(crs):
        table["twins"].setdefault(plain(name), code_of(crs))
table["projections"] = list(positions)
table["compound"] = {code: CRS(code).sub_crs_list[0].to_epsg() for code in codes(PJType.COMPOUND_CRS)}

lines = [f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'), ensure_ascii=False)}" for key, value in table.items()]
(Path(__file__).parent.parent / "shared/crs/epsg.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
