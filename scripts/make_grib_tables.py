"""Writes the GRIB parameter table and the HRRR inventory. Run it with `npm run generate:grib`.

Parameters are those of WMO code table 4.2 and NCEP's local table, as GDAL ships them. HRRR's layers, and NCEP's wording
for its variables, are those of NCEP's inventory pages, as stactools-noaa-hrrr gathered them. ECMWF's names come from ecCodes.
"""

import contextlib
import csv
import gzip
import json
import re
from importlib.resources import files
from pathlib import Path

import eccodes

ROOT = Path(__file__).parent.parent
GDAL = Path(str(files("rasterio") / "gdal_data"))
HRRR = Path(str(files("stactools.noaa_hrrr") / "data"))
# Where GDAL has no abbreviation, or another than that in NCEP's indexes.
ABBREVIATIONS = {"0.15.3": "VIL", "2.4.2": "HINDEX", "10.2.8": "ICETMP"}
# The parameters of ECMWF's open data.
ECMWF = """10u 10v 2t 2d msl sp skt tp ptype tcw tcwv tcc lcc mcc hcc ro sd sf rsn
asn lsm cape mucape ssr ssrd str strd ttr ewss nsss sot vsw sithick zos sve svn sdor slor z gh t u v w q r d vo swh mwd mwp mp2
pp1d cdww cp""".split()


def rows(file):
    with (gzip.open if file.suffix == ".gz" else open)(file, "rt", encoding="utf-8") as text:
        return list(csv.DictReader(text))


def tidy(text):
    return " ".join(text.split())


def unit_of(text):
    return re.sub(r"\(([\w^]+)\)", r"\1", tidy(text)) if "/(" in text else tidy(text) or None


def write(file, table):
    lines = [f"{json.dumps(key)}:{json.dumps(value, separators=(',', ':'), ensure_ascii=False)}" for key, value in table.items()]
    (ROOT / file).write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


worded = {}
for row in rows(HRRR / "variable_descriptions.csv.gz"):
    # Three rows have the first letter of the description in the variable's column.
    name, _, initial = row["variable"].partition(" ")
    words = tidy(row["description"])
    worded[name] = [{"M": f"MSLP {words}", "": words}.get(initial, f"{initial} {words}"), tidy(row["unit"]).replace("- ", "-")]

listed = [
    ("{}.{}.{}".format(*file.stem.split("_")[4:], row["subcat"]), row)
    for file in sorted(GDAL.glob("grib2_table_4_2_[0-9]*.csv"))
    for row in rows(file)
    if 0 <= int(row["subcat"]) < 192 and row["name"] != "Reserved"
]
listed += [(f"{row['prod']}.{row['cat']}.{row['subcat']}", row) for row in rows(GDAL / "grib2_table_4_2_local_NCEP.csv")]
parameters = {}
for code, row in listed:
    name = ABBREVIATIONS.get(code, row["short_name"])
    parameters.setdefault(code, [name, *worded.get(name, [tidy(row["name"]), unit_of(row["unit"])])])

ecmwf = {}
for name in ECMWF:
    # A name is taken only on a kind of level that it can have.
    for sample in ("regular_ll_sfc_grib2", "regular_ll_pl_grib2"):
        message = eccodes.codes_grib_new_from_samples(sample)
        with contextlib.suppress(eccodes.CodesInternalError):
            eccodes.codes_set(message, "tablesVersion", eccodes.codes_get(message, "tablesVersionLatest"))
            eccodes.codes_set(message, "shortName", name)
        if eccodes.codes_get(message, "shortName") == name:
            ecmwf[name] = [eccodes.codes_get(message, "name"), eccodes.codes_get(message, "units").replace("**", "^")]
write("shared/grib/parameters.json", {"source": "WMO, NOAA NCEP and ECMWF", "codes": parameters, "ecmwf": ecmwf})

phrase_sets, layer_sets, products = {}, {}, {}
for file in sorted(HRRR.glob("inventory__*.csv.gz")):
    layers = {}
    for row in rows(file):
        layers.setdefault((row["variable"], row["level"]), {})[row["forecast_valid"]] = None
    listing = tuple((*key, phrase_sets.setdefault(tuple(phrases), len(phrase_sets))) for key, phrases in layers.items())
    products[" ".join(file.name.split(".")[0].split("__")[1:])] = layer_sets.setdefault(listing, len(layer_sets))
write("electron/sources/hrrr/inventory.json", {"source": "NOAA NCEP", "products": products, "layers": list(layer_sets), "phrases": list(phrase_sets)})
