"""Writes test/photos: one picture in each container, and the corners that SciPy and PROJ give for several cameras.

Needs pillow, pillow-heif, scipy and pyproj.
"""

import json
from pathlib import Path

import numpy as np
import pillow_heif
from PIL import ExifTags, Image, PngImagePlugin
from pyproj import Geod
from scipy.spatial.transform import Rotation

FOLDER = Path(__file__).parent.parent / "test" / "photos"
XMP = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description xmlns:drone-dji="http://www.dji.com/drone-dji/1.0/" drone-dji:RelativeAltitude="+100.00" '
    'drone-dji:GimbalYawDegree="+0.00" drone-dji:GimbalPitchDegree="-90.00" drone-dji:GimbalRollDegree="+0.00"/>'
    "</rdf:RDF></x:xmpmeta>"
)
# Longitude, latitude, yaw, pitch and roll. Each camera is 100 m up, with a 24 mm lens over a frame of 36 by 24 mm.
CAMERAS = {
    "nadir": (151.21, -33.86, 0, -90, 0),
    "turned": (8.5, 47.4, 30, -90, 0),
    "oblique": (-70.6, -33.4, -120, -45, 0),
    "rolled": (8.5, 47.4, 75, -60, 12),
    "upside down": (8.5, 47.4, 75, -90, 180),
    "far": (15.6, 78.2, 80, -30, 0),
    "antimeridian": (179.9999, -16.8, 0, -90, 0),
}


def quarters():
    """Red and green above blue and white."""
    picture = Image.new("RGB", (96, 64), "white")
    for colour, box in {"red": (0, 0, 48, 32), "lime": (48, 0, 96, 32), "blue": (0, 32, 48, 64)}.items():
        picture.paste(colour, box)
    return picture


def exif():
    tags = Image.Exif()
    tags.update({271: "DJI", 272: "FC6310"})
    tags[ExifTags.IFD.Exif] = {36867: "2024:05:01 12:00:00", 36881: "+10:00", 41989: 24, 40962: 96, 40963: 64}
    tags[ExifTags.IFD.GPSInfo] = {1: "S", 2: (33.0, 51.0, 36.0), 3: "E", 4: (151.0, 12.0, 36.0)}
    return tags


def corners(longitude, latitude, yaw, pitch, roll):
    turn = Rotation.from_euler("ZYX", [yaw, pitch, roll], degrees=True)
    for right, below in [(-18, -12), (18, -12), (18, 12), (-18, 12)]:
        north, east, down = turn.apply([24, right, below])
        azimuth, metres = np.degrees(np.arctan2(east, north)), 100 * np.hypot(north, east) / down
        yield [round(each, 8) for each in Geod(ellps="WGS84").fwd(longitude, latitude, azimuth, metres)[:2]]


pillow_heif.register_heif_opener()
quarters().save(FOLDER / "bare.jpg", quality=90)
for extension in ["jpg", "webp", "heic"]:
    quarters().save(FOLDER / f"nadir.{extension}", exif=exif().tobytes(), xmp=XMP.encode())
text = PngImagePlugin.PngInfo()
text.add_itxt("XML:com.adobe.xmp", XMP)
quarters().save(FOLDER / "nadir.png", exif=exif().tobytes(), pnginfo=text)
tiff_tags = exif()
tiff_tags[700] = XMP.encode()
quarters().save(FOLDER / "nadir.tif", exif=tiff_tags.tobytes())
expected = {name: {"camera": camera, "corners": list(corners(*camera))} for name, camera in CAMERAS.items()}
(FOLDER / "corners.json").write_text(json.dumps(expected))
