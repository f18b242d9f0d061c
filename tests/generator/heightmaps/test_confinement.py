"""A file never leads GDAL to another file, or to the network."""

import select
import socket
import tarfile
from contextlib import suppress
from pathlib import Path

import h5py
import numpy as np
import pytest
import rasterio
from PIL.PngImagePlugin import PngInfo

from generator import HeightmapError
from generator.heightmaps.files import read_heightmap
from tests.support.heightmaps import gdal, geotiff, picture
from tests.support.surveys import hills_m, survey, zip_of


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("GDAL_HTTP_TIMEOUT", "1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.create_server(("127.0.0.1", 0)) as listening:
        yield listening


def address_of(server):
    return f"http://127.0.0.1:{server.getsockname()[1]}/a.tif"


def was_asked(server):
    return bool(select.select([server], [], [], 0)[0])


def vrt(target):
    return (
        '<VRTDataset rasterXSize="96" rasterYSize="80"><VRTRasterBand dataType="Float32" band="1">'
        f"<SimpleSource><SourceFilename>{target}</SourceFilename></SimpleSource>"
        "</VRTRasterBand></VRTDataset>"
    )


def written(path, text):
    path.write_text(text)
    return path


def with_overviews(path, target):
    with rasterio.open(survey(path, hills_m()), "r+") as file:
        file.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=target)
    return path


def with_sidecar(folder, name, text):
    return zip_of(
        folder / "a.zip",
        survey(folder / "a.bil", hills_m(), driver="EHdr"),
        folder / "a.hdr",
        **{name: text},
    )


def hdf(path, add):
    with h5py.File(path, "w") as file:
        add(file)
    return path


def tar_with_link(folder, target):
    with tarfile.open(path := folder / "a.tar.gz", "w:gz") as archive:
        link = tarfile.TarInfo("a.tif")
        link.type, link.linkname = tarfile.SYMTYPE, target
        archive.addfile(link)
    return path


def spilt(folder, _):
    original = survey(folder / "a.tif", hills_m())
    return gdal("gdal_translate", "-of HFA -co USE_SPILL=YES", original, folder / "a.img")


def stored_in(target):
    return lambda file: file.create_dataset("z", (20, 20), "u1", external=[(target, 0, 400)])


WMS = '<GDAL_WMS><Service name="TiledWMS"><ServerUrl>{}</ServerUrl></Service></GDAL_WMS>'
PAM = '<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">{}</MDI></Metadata>'
PRJ = 'GEOGCS["a",EXTENSION["PROJ4","+nadgrids={}"]]'
# Each is given a folder, and what to name.
POINTERS = {
    "VRT": lambda f, to: written(f / "a.vrt", vrt(to)),
    "VRT named as a TIFF, zipped": lambda f, to: zip_of(f / "a.zip", **{"a.tif": vrt(to)}),
    "WMS": lambda f, to: written(f / "a.xml", WMS.format(to)),
    "overviews": lambda f, to: with_overviews(f / "a.tif", to),
    "overviews in a sidecar": lambda f, to: with_sidecar(f, "a.bil.aux.xml", PAM.format(to)),
    "a datum's grid": lambda f, to: with_sidecar(f, "a.prj", PRJ.format(to)),
    "HDF link": lambda f, to: hdf(f / "a.nc", lambda h: h.update(z=h5py.ExternalLink(to, "z"))),
    "HDF storage": lambda f, to: hdf(f / "a.nc", stored_in(to)),
    "Erdas spill file": spilt,
    "link in a tar": tar_with_link,
    "path out of a zip": lambda f, _: zip_of(f / "a.zip", **{"../a.tif": geotiff(hills_m())}),
}


@pytest.mark.parametrize("is_remote", [False, True])
@pytest.mark.parametrize("kind", POINTERS)
def test_a_file_that_points_elsewhere_is_refused(kind, is_remote, server, tmp_path):
    (folder := tmp_path / "upload").mkdir()
    private = survey(tmp_path / "private.tif", hills_m())
    path = POINTERS[kind](folder, f"/vsicurl/{address_of(server)}" if is_remote else str(private))
    with pytest.raises(HeightmapError, match="outside itself"):
        read_heightmap(path)
    assert not was_asked(server)


@pytest.mark.parametrize("ending", [".msk", ".ovr", ".aux"])
def test_gdal_is_not_shown_the_other_files_beside_one(ending, server, tmp_path):
    path = survey(tmp_path / "a.tif", hills_m())
    beside = written(tmp_path / f"a.tif{ending}", vrt(f"/vsicurl/{address_of(server)}"))
    for brought in path, zip_of(tmp_path / "a.zip", path, beside):
        np.testing.assert_array_equal(read_heightmap(brought).heightmap.values, hills_m())
    assert not was_asked(server)


def test_gdal_left_to_itself_would_ask_the_server(server, tmp_path):
    path = written(tmp_path / "a.vrt", vrt(f"/vsicurl/{address_of(server)}"))
    with suppress(rasterio.RasterioIOError), pytest.warns(match="geotransform"):
        rasterio.open(path).read()
    assert was_asked(server)


def test_gdal_is_not_shown_the_packed_text_of_a_picture_with_a_world_file(tmp_path, monkeypatch):
    text, shown, open_dataset = PngInfo(), [], rasterio.open
    text.add_text("Comment", "a" * 10**6, zip=True)
    (path := tmp_path / "a.png").write_bytes(picture(hills_m().astype(np.uint16), pnginfo=text))
    written(tmp_path / "a.pgw", "5\n0\n0\n-5\n100\n200\n")

    def watched(address, **options):
        shown.append(Path(address).read_bytes())
        return open_dataset(address, **options)

    monkeypatch.setattr(rasterio, "open", watched)
    assert read_heightmap(path).settings["spacing"] == 5
    assert [b"zTXt" in content for content in (path.read_bytes(), *shown)] == [True, False]
