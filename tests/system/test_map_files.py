"""Maps, written by GDAL's own tools, read back, projected and written."""

import json
import os
import pathlib
import select
import shutil
import socket
import sys

import numpy as np
import pytest
import scipy.io
import scipy.spatial
import scipy.stats
import shapely.affinity
import shapely.geometry as shapes

from harness import READONCE, READONCED, THRESHOLD, call, records, run

UTM = "EPSG:32633"
# conda-forge packages that driver apart.
HAS_NETCDF = not any(pathlib.Path(sys.prefix).glob("conda-meta")) or any(
    pathlib.Path(sys.prefix).glob("lib/gdalplugins/gdal_netCDF.so"))
with_netcdf = pytest.mark.skipif(not HAS_NETCDF, reason="needs libgdal-netcdf")


def save(path, *geometries, system=None):
    named = {"crs": {"type": "name", "properties": {"name": system}}}
    pathlib.Path(path).write_text(json.dumps({
        "type": "FeatureCollection", **(named if system else {}),
        "features": [{"type": "Feature", "geometry": shapes.mapping(geometry),
                      "properties": {"name": f"f{i}", "rank": 5 * i}}
                     for i, geometry in enumerate(geometries)]}))
    return path


def draw(flags, *more, **options):
    return run(f"sample hardcore --seed 1 {flags}", *more, **options)


def points_of(done):
    [record] = records(done.stdout)
    return np.column_stack([record["x"], record["y"]])


def expect_window(window, *flags):
    """A Poisson pattern lies in it, and has the count of its area."""
    done = draw(f"--radius 0 --beta {4000 / window.area} --polygon", *flags)
    points = points_of(done)
    assert window.buffer(1e-6 * window.length).contains(
        shapes.MultiPoint(points))
    assert scipy.stats.norm.sf(abs(len(points) - 4000) / 63.2) > THRESHOLD / 2
    return done.stderr


def random_window(seed, origin, size):
    """Two stars, each with a hole."""
    random = np.random.default_rng(seed)
    stars = []
    for centre in (0, 3):
        angles = np.linspace(0, 2 * np.pi, random.integers(8, 30), False)
        radii = random.uniform(0.7, 1.4, len(angles))
        stars.append(shapes.Polygon(zip(
            centre + radii * np.cos(angles), radii * np.sin(angles)))
            - shapes.Point(centre, 0).buffer(0.5, 2))
    return [shapely.affinity.affine_transform(
        star, [size, 0, 0, size, *origin]) for star in stars]


def rings_of(polygons):
    return [list(ring.coords) for polygon in polygons
            for ring in (polygon.exterior, *polygon.interiors)]


def as_topojson(polygons):
    return json.dumps({
        "type": "Topology", "arcs": rings_of(polygons),
        "objects": {"stars": {"type": "GeometryCollection", "geometries": [
            {"type": "Polygon", "arcs": [[i], [i + 1]]} for i in (0, 2)]}}})


TEXTS = {
    "wkt": lambda polygons: "\n".join(one.wkt for one in polygons),
    "topojson": as_topojson,
    "script": lambda polygons: "var areas = %s;" % json.dumps(
        [{"geojson": shapes.mapping(one)} for one in polygons]),
    "semicolons": lambda polygons: "Plots\nname;geom\n" + "".join(
        f"Polygon (A);{one.wkt}\n" for one in polygons),
    "vertices": lambda polygons: "y,ring,x\n" + "".join(
        f"{y!r},{i},{x!r}\n" for i, ring in enumerate(rings_of(polygons))
        for x, y in ring[:-1]),
}
FILES = ["shp", "gpkg", "geojson", "geojsonl", "kml", "kmz", "gml", "fgb",
         "csv", "shp.zip"]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("layout", [*TEXTS, *FILES])
def test_a_random_polygon_is_read_back(layout, seed):
    polygons = random_window(seed, (14, 50), 0.1)
    path = f"window.{layout}"
    if layout in TEXTS:
        pathlib.Path(path).write_text(TEXTS[layout](polygons))
    else:
        call("ogr2ogr", *["-lco", "GEOMETRY=AS_WKT"] * (layout == "csv"),
             path, save("stars.json", *polygons))
    before = sorted(os.listdir())
    assert "--project" in expect_window(shapes.MultiPolygon(polygons), path)
    assert sorted(os.listdir()) == before


def test_a_zip_may_have_one_folder_of_shapefiles():
    window = shapes.box(0, 0, 9, 5)
    for folder in ("east", "west"):
        call("ogr2ogr", folder, save("a.json", window, system=UTM))
    shutil.make_archive("one", "zip", base_dir="east")
    expect_window(window, "one.zip")
    call(sys.executable, "-m", "zipfile", "-c", "two.zip", "east", "west")
    assert "several folders" in draw("--beta 1 --radius 0 --polygon two.zip",
                                     expect=2).stderr


def test_layers_and_features_are_chosen():
    west, east = shapes.box(0, 0, 9, 9), shapes.box(20, 0, 30, 5)
    call("ogr2ogr", "-nln", "farms", "map.gpkg",
         save("a.json", west, east, system=UTM))
    call("ogr2ogr", "-update", "-nln", "wells", "map.gpkg",
         save("b.json", shapes.Point(1, 1), system=UTM))
    assert "only the layer farms" in expect_window(west | east, "map.gpkg")
    call("ogr2ogr", "-update", "-nln", "woods", "map.gpkg", "a.json")
    assert "farms, woods" in draw("--beta 1 --radius 0 --polygon map.gpkg",
                                  expect=2).stderr
    expect_window(east, "map.gpkg", "--layer", "woods", "--where", "rank > 0")
    call("ogr2ogr", "-lco", "GEOMETRY=AS_WKT", "farms.csv", "a.json")
    expect_window(west, "farms.csv", "--where", "name = 'f0'")
    assert "fields are name, rank" in draw(
        "--beta 1 --radius 0 --polygon a.json --where size>1", expect=2).stderr


@pytest.mark.parametrize("text, window, said", [
    ("POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))",
     shapes.Polygon([(0, 0), (1, 1), (0, 2)])
     | shapes.Polygon([(2, 0), (1, 1), (2, 2)]), "repaired"),
    ("0,0\n9,0\n9,9\n4,9\n4,9.01\n4.01,8.99\n0,9\n",
     shapes.box(0, 0, 9, 9.01), "repaired"),
    ("CURVEPOLYGON (CIRCULARSTRING (-1 0, 1 0, -1 0))",
     shapes.Point(0, 0).buffer(1.001, 64), "linearised"),
    ("GEOMETRYCOLLECTION (POINT (7 7), POLYGON ((0 0, 1 0, 1 1, 0 0)))",
     shapes.Polygon([(0, 0), (1, 0), (1, 1)]), "1 point"),
    ("MULTIPOLYGON (((0 0, 2 0, 2 2, 0 2)), ((1 1, 3 1, 3 3, 1 3)))",
     shapes.box(0, 0, 2, 2) | shapes.box(1, 1, 3, 3), ""),
    ("id,x,y\n" + "".join(f"{i},{x + i},{y}\n" for i in (0, 1)
                          for x, y in [(0, 0), (3, 0), (3, 1), (0, 1)]),
     shapes.box(0, 0, 4, 1), "union"),
    (",\n".join(json.dumps(shapes.mapping(shapes.box(x, 0, x + 1, 1)))
                for x in (0, 1)), shapes.box(0, 0, 2, 1), ""),
    ('Plots\nbuffer,geometry\n"POLYGON ((0 0, 9 0, 9 9, 0 0))",'
     f'"{shapes.box(0, 0, 1, 1).wkt}"\n', shapes.box(0, 0, 1, 1), "geometry"),
    (f'Plots,\n,\nname,outline\nA,"{shapes.box(0, 0, 1, 1).wkt}"\n',
     shapes.box(0, 0, 1, 1), "column outline"),
    (f'Plots, in May\nname,WKT\nA,"{shapes.box(0, 0, 1, 1).wkt}"\n',
     shapes.box(0, 0, 1, 1), "column WKT"),
    ("Northing (m),Easting (m)\n0,0\n0,2\n1,2\n1,0\n",
     shapes.box(0, 0, 2, 1), ""),
    ("# y x\n0 0\n0 2\n1 2\n1 0\n", shapes.box(0, 0, 2, 1), ""),
    ("[[[0,0],[2,0],[2,2],[0,2]], [[3,0],[4,0],[4,1],[3,1]]]",
     shapes.box(0, 0, 2, 2) | shapes.box(3, 0, 4, 1), ""),
    (json.dumps({"type": "Feature", "geometry": shapes.mapping(
        shapes.box(0, 0, 1, 1)), "properties": {"view": shapes.mapping(
            shapes.box(0, 0, 5, 5))}}), shapes.box(0, 0, 1, 1), ""),
])
def test_what_is_changed_or_passed_over_is_said(text, window, said):
    pathlib.Path("window").write_text(text)
    assert said in expect_window(window, "window")


@pytest.mark.parametrize("text, line", [
    ('Plots\nname,WKT\nA,#VALUE!\nB,"{good}"\n', 3),
    ('A,"{bad}"\nB,"{good}"\n', 1),
    ("{good}\n# {bad}\n{bad}\n{good}\n", 3),
    ("{good}\n{bad}\n", 2),
])
def test_a_damaged_geometry_is_not_passed_over(text, line):
    good = shapes.box(0, 0, 1, 1).wkt
    pathlib.Path("window").write_text(text.format(good=good, bad=good[1:]))
    assert f"line {line}: " in draw("--beta 1 --radius 0 --polygon window",
                                    expect=2).stderr


def metres_apart(points):
    """The least chord between longitudes and latitudes, on WGS 84."""
    longitude, latitude = np.radians(points.T)
    normal = 6378137 / np.sqrt(1 - 0.00669438 * np.sin(latitude) ** 2)
    return scipy.spatial.distance.pdist(np.column_stack([
        normal * np.cos(latitude) * np.cos(longitude),
        normal * np.cos(latitude) * np.sin(longitude),
        normal * (1 - 0.00669438) * np.sin(latitude)])).min()


@pytest.mark.parametrize("window", [
    shapes.box(18, 69, 18.04, 69.012),
    shapes.box(179.993, -17, 180, -16.988)
    | shapes.box(-180, -17, -179.993, -16.988)])
def test_plots_keep_their_distance_on_the_ground(window):
    # One pattern in ten has no pair within 105 m, so several are drawn.
    done = draw("--radius 100 --points 50 -n 10 --project --polygon",
                save("estate.json", window))
    patterns = [np.column_stack([one["x"], one["y"]])
                for one in records(done.stdout)]
    for points in patterns:
        assert window.contains(shapes.MultiPoint(points)) and len(points) == 50
    assert 99.999 < min(map(metres_apart, patterns)) < 105
    assert "distortion" in done.stderr


def test_given_points_are_projected_too():
    plot = shapes.box(10, 50, 10.004, 50.003)
    pathlib.Path("trees").write_text("lat,lon\n50.001,10.003\n")
    done = draw("--radius 150 --points 1 -n 300 --given trees --project "
                "--polygon", save("plot.json", plot))
    assert 149.99 < min(
        metres_apart(np.array([[*one["x"], *one["y"]], [10.003, 50.001]]))
        for one in records(done.stdout)) < 155


def test_degrees_are_known_from_the_file_or_else_guessed():
    flags = "--beta 1 --radius 0 --quiet --polygon"
    small, wide = shapes.box(10, 50, 11, 51), shapes.box(-30, -9, 30, 40)
    assert not draw(flags, save("a.json", small, system=UTM)).stderr
    assert "seems to be" in draw(flags, save("a.json", small)).stderr
    save("a.json", wide, system="EPSG:4269")
    assert "is in degrees" in draw(flags, "a.json").stderr
    assert "too wide" in draw(flags, "a.json", "--project", expect=2).stderr
    assert "leave it out" in draw(flags, save(
        "a.json", shapes.box(0, 0, 999, 9)), "--project", expect=2).stderr


@pytest.mark.parametrize("output", ["points.geojson", "points.gpkg"])
@pytest.mark.parametrize("system", [UTM, "EPSG:4326",
                                    "+proj=laea +lon_0=3 +lat_0=40"])
def test_points_open_in_the_right_place(system, output):
    window = shapes.box(14, 50, 14.02, 50.01)
    call("ogr2ogr", "-t_srs", system, "window.shp", save("a.json", window))
    draw("--radius 50 --points 20 -n 2 --project --polygon window.shp -o",
         output)
    features = json.loads(call("ogr2ogr", "-t_srs", "OGC:CRS84", "-f",
                               "GeoJSON", "/vsistdout/", output))["features"]
    assert [one["properties"]["index"] for one in features] == (
        20 * [0] + 20 * [1])
    assert all(window.buffer(1e-5).contains(shapes.shape(one["geometry"]))
               for one in features)


def test_only_points_are_written_as_a_map():
    assert "only points" in run("sample permutation --size 3 -o a.gpkg",
                                expect=2).stderr
    assert not os.path.exists("a.gpkg")


def write_grid(cells, left=500_000, bottom=4_000_000, size=30):
    np.savetxt("grid.asc", cells, comments="", header=(
        f"ncols {cells.shape[1]}\nnrows {cells.shape[0]}\nxllcorner {left}\n"
        f"yllcorner {bottom}\ncellsize {size}\nNODATA_value -1"))


@pytest.mark.parametrize("name, flags", [
    ("grid.asc", None), ("grid.tif", []), ("grid.xyz", ["-a_nodata", "none"]),
    pytest.param("grid.nc", [], marks=with_netcdf),
    ("grid.img", []), ("grid.vrt", []),
    ("grid.tif", ["-ot", "Int16", "-a_scale", "0.25",
                  "-scale", "0", "1", "0", "4", "-a_nodata", "-4"])])
def test_a_random_raster_is_read_back(name, flags):
    cells = np.random.default_rng(1).integers(0, 20, (3, 5)) / 4
    cells[0, 1] = 0 if name.endswith("xyz") else -1
    write_grid(cells)
    if flags is not None:
        call("gdal_translate", *flags, "grid.asc", name)
    points = points_of(draw("--beta 0.2 --radius 0 --intensity", name))
    counts = np.histogram2d(*points.T, [
        500_000 + 30 * np.arange(6), 4_000_000 + 30 * np.arange(4)])[0].T[::-1]
    expected = 0.2 * 900 * cells[cells > 0]
    assert counts[cells > 0].sum() == len(points)
    assert scipy.stats.chi2.sf(((counts[cells > 0] - expected) ** 2
                                / expected).sum(), len(expected)) > THRESHOLD


def test_a_netcdf_file_is_read_or_its_missing_driver_is_named():
    with scipy.io.netcdf_file("grid.nc", "w") as file:
        for axis, name in (("x", "projection_x_coordinate"),
                           ("y", "projection_y_coordinate")):
            file.createDimension(axis, 2)
            places = file.createVariable(axis, "d", (axis,))
            places[:], places.standard_name = [0.5, 1.5], name
        file.createVariable("rate", "d", ("y", "x"))[:] = 1
    done = draw("--points 9 --radius 0 --intensity grid.nc",
                expect=0 if HAS_NETCDF else 2)
    if HAS_NETCDF:
        assert points_of(done).shape == (9, 2)
    else:
        assert "libgdal-netcdf" in done.stderr


def test_a_band_is_chosen_and_a_polygon_in_degrees_cuts_a_raster():
    write_grid(np.array([[1, 0], [0, 0]]), size=1000)
    call("gdal_translate", "-b", "mask", "-b", "1", "-a_srs", UTM, "grid.asc",
         "two.tif")
    flags = "--points 30 --radius 20 --intensity two.tif"
    assert "--band" in draw(flags, expect=2).stderr
    window = shapes.box(15.005, 36, 15.1, 36.2)
    points = points_of(draw(flags, "--band", 2, "--polygon",
                            save("a.json", window)))
    # The cell lies from 15 to 15.0112 east, and 36.1537 to 36.1628 north.
    assert shapes.box(15.005, 36.1537, 15.0112, 36.1628).contains(
        shapes.MultiPoint(points))


def test_a_raster_in_degrees_keeps_its_gaps_when_projected():
    write_grid(np.array([[-1, 1], [0, 0]]), 10, 60, 0.5)
    points = points_of(draw("--beta 2e-6 --radius 0 --project --intensity "
                            "grid.asc"))
    assert shapes.box(10.5, 60.5, 11, 61).contains(shapes.MultiPoint(points))
    assert 2750 < len(points) < 3350  # Of 1,519 square kilometres.


def test_a_grid_of_the_whole_world_covers_a_projected_window():
    write_grid(np.ones((18, 36)), -180, -90, 10)
    points = points_of(draw("--beta 4e-7 --radius 0 --project --intensity "
                            "grid.asc --polygon",
                            save("a.json", shapes.box(10, 50, 11, 51))))
    assert 2850 < len(points) < 3460  # Of 7,892 square kilometres.


def test_a_huge_raster_is_cropped_or_else_refused():
    call("gdal_create", "-outsize", "10000", "10000", "-burn", "1", "-a_ullr",
         "0", "10000", "10000", "0", "-co", "COMPRESS=LZW", "huge.tif")
    flags = "--points 5 --radius 0 --intensity huge.tif"
    assert "at most 25000000 cells" in draw(flags, expect=2).stderr
    draw(flags, "--polygon", save("a.json", shapes.box(500, 500, 600, 600)))


def test_a_file_cannot_make_it_open_an_address():
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        for source in (f"http://127.0.0.1:{port}/a.json",
                       f"/vsicurl/http://127.0.0.1:{port}/a.json",
                       f"PG:host=127.0.0.1 port={port} connect_timeout=2"):
            pathlib.Path("a.vrt").write_text(
                f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>'
                f"{source}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")
            for path in (source, "a.vrt"):
                draw("--beta 1 --radius 0 --polygon", path, expect=2)
        assert not select.select([server], [], [], 0)[0]


def test_gdal_and_igraph_are_loaded_only_when_needed():
    def loads(*flags):
        said = run("sample", *flags, env=dict(os.environ, LD_DEBUG="files"))
        return [name for name in ("libgdal", "libigraph")
                if name in said.stderr]

    pathlib.Path("rows").write_text("0 0\n1 2\n2 0\n")
    points = ["hardcore", "--beta", 1, "--radius", 0, "--polygon"]
    assert loads(*points, "rows") == loads("autonormal", "--graph",
                                           "rows") == []
    assert loads(*points, save("a.json", shapes.box(0, 0, 1, 1))) == [
        "libgdal"]
    for program in (READONCE, READONCED):
        assert "gdal" not in call("objdump", "-p", program)
