"""What a file says of itself that changes its meaning."""

import csv
import io
import json
import pathlib

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.spatial
import scipy.stats
import shapely.geometry as shapes

from harness import THRESHOLD, call, records, run, samples
from test_map_files import UTM, draw, points_of, save, with_netcdf


def write(name, text):
    pathlib.Path(name).write_text(text)
    return name


def write_grid(name, rows, left=0, bottom=0, side=1):
    return write(name, f"ncols {len(rows[0])}\nnrows {len(rows)}\n"
                 f"xllcorner {left}\nyllcorner {bottom}\ncellsize {side}\n"
                 + "".join(" ".join(map(str, row)) + "\n" for row in rows))


def is_poisson(count, mean):
    law = scipy.stats.poisson(mean)
    return min(law.cdf(count), law.sf(count - 1)) > THRESHOLD / 2


def expect_halves(west, east, middle, *flags):
    x = points_of(draw("--radius 0", *flags))[:, 0]
    assert is_poisson(np.sum(x < middle), west), np.sum(x < middle)
    assert is_poisson(np.sum(x > middle), east), np.sum(x > middle)


class TestRasters:
    # A square degree at the equator has 12,309 square kilometres.
    @pytest.mark.parametrize("flags, mean", [
        (["--beta", 1000], 1000), (["--beta", 1e-7, "--project"], 1230.9)])
    @pytest.mark.parametrize("left, seam", [(0, 0), (-180, 180)])
    def test_a_window_may_lie_across_the_seam(self, left, seam, flags, mean):
        write_grid("w.asc", [[3, 0, 0, 1]] * 2, left, -90, 90)
        call("gdal_translate", "-a_srs", "EPSG:4326", "w.asc", "w.tif")
        save("w.geojson", shapes.box(seam - 1, -0.5, seam + 1, 0.5))
        expect_halves(mean, 3 * mean, seam, "--polygon", "w.geojson",
                      "--intensity", "w.tif", *flags)

    def test_a_raster_east_of_180_serves_a_window_west_of_0(self):
        write_grid("w.asc", [[1, 2]], 250, 10)
        call("gdal_translate", "-a_srs", "EPSG:4326", "w.asc", "w.tif")
        save("w.geojson", shapes.box(-110, 10, -108, 11))
        expect_halves(500, 1000, -109, "--beta", 500, "--polygon", "w.geojson",
                      "--intensity", "w.tif")

    @pytest.mark.parametrize("kind", ["Byte", "Int32", "Float64"])
    def test_a_transparent_cell_gets_no_points(self, kind):
        call("gdalbuildvrt", "-separate", "both.vrt",
             write_grid("value.asc", [[5, 7]]),
             write_grid("alpha.asc", [[0, 200]]))
        call("gdal_translate", "-ot", kind, "-colorinterp", "gray,alpha",
             "both.vrt", "both.tif")
        expect_halves(0, 700, 1, "--beta", 100, "--intensity", "both.tif")

    def test_a_text_grid_takes_the_scale_beside_it(self):
        write("g.asc.aux.xml", '<PAMDataset><PAMRasterBand band="1"><Offset>'
              "5</Offset><Scale>-0.5</Scale></PAMRasterBand></PAMDataset>")
        expect_halves(800, 200, 1, "--beta", 200, "--intensity",
                      write_grid("g.asc", [[2, 8]]))

    def test_a_file_of_rs_raster_package_is_read(self):
        call("gdal_translate", "-of", "RRASTER",
             write_grid("g.asc", [[2, 8]]), "g.grd")
        expect_halves(200, 800, 1, "--beta", 100, "--intensity", "g.grd")

    @pytest.mark.parametrize("options, message", [
        ("-ot CFloat32", "complex"),
        ("-gcp 0 0 5 5 -gcp 2 0 9 6 -gcp 0 1 4 2", "control points")])
    def test_what_cannot_be_honoured_is_refused(self, options, message):
        call("gdal_translate", *options.split(), write_grid("g.asc", [[2, 8]]),
             "g.tif")
        assert message in draw("--radius 0 --beta 1 --intensity g.tif",
                               expect=2).stderr

    @with_netcdf
    def test_netcdfs_dimensions_and_limits_count(self):
        def write_netcdf(order, north):
            with scipy.io.netcdf_file("g.nc", "w") as file:
                for name, at, unit in (("lon", [5, 6, 7, 8], "degrees_east"),
                                       ("lat", north, "degrees_north")):
                    file.createDimension(name, 4)
                    axis = file.createVariable(name, "d", [name])
                    axis[:], axis.units = at, unit
                rate = file.createVariable("rate", "d", order)
                rate[:], rate.valid_max = [1, 1, 3, 99], 50.0
            return "--beta", 100, "--intensity", "g.nc"

        expect_halves(800, 1200, 6.5,
                      *write_netcdf(["lat", "lon"], [1, 2, 3, 4]))
        for order, north, message in (
                (["lon", "lat"], [1, 2, 3, 4], "transpose"),
                (["lat", "lon"], [1, 2, 3, 9], "evenly")):
            assert message in draw("--radius 0", *write_netcdf(order, north),
                                   expect=2).stderr


def has_law(flags, law):
    drawn = [tuple(record["values"])
             for record in samples(flags, "--seed", 1, "-n", 3000)]
    expected = np.array(list(law.values())) / sum(law.values()) * len(drawn)
    return set(drawn) == set(law) and scipy.stats.chisquare(
        [drawn.count(values) for values in law], expected).pvalue > THRESHOLD


# x -> r has weight 1 and y -> r has 2. x and y are joined both ways, by 3.
MIXED = {
    "arcs-first.net": '*Vertices 3\n1 "r"\n2 "x"\n3 "y"\n*Arcs\n2 1\n3 1 2\n'
                      "*Edges\n3 2 3\n",
    "edges-first.net": '*Vertices 3\n1 "r"\n2 "x"\n3 "y"\n*Edges\n2 3 3\n'
                       "*Arcs\n2 1 1\n3 1 2\n",
    "g.graphml": """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
      <key id="k" for="all" attr.name="weight" attr.type="double"/>
      <graph edgedefault="undirected"><!-- <edge source="r" target="x"/> -->
      <node id="r"/><node id="x"/><node id="y"/>
      <edge source="x" target="y"><data key="k">3</data></edge>
      <edge directed='true' source="x" target="r"><data key="k">1</data></edge>
      <edge source="y" target="r" directed="true"><data key="k">2</data></edge>
      </graph></graphml>""",
    "g.json": json.dumps({"directed": True, "nodes": list("rxy"), "links": [
        dict(source="x", target="r"), dict(source="y", target="r", weight=2),
        dict(source="y", target="x", weight=3, directed=False)]}),
    "nested.json": json.dumps({"directed": True, "nodes": [*"rxy"], "edges": [
        dict(source=u, target=v, attributes=dict(weight=weight))
        for u, v, weight in zip("xyyx", "rrxy", (1, 2, 3, 3))]}),
    "gephi.csv": "Source,Target,Type,Weight\nr,r,Directed,1\nx,r,Directed,1\n"
                 "y,r,Directed,2\nx,y,Undirected,3\n",
}
# The trees of that triangle, with r as the root.
TREES = {(-1, 0, 0): 1 * 2, (-1, 2, 0): 3 * 2, (-1, 0, 1): 1 * 3}


class TestGraphs:
    @pytest.mark.parametrize("name", MIXED)
    def test_each_edge_has_its_own_direction(self, name):
        # An arc out of the root would let x be a root too.
        assert has_law("spanning-tree --directed --graph "
                       + write(name, MIXED[name]), TREES)

    def test_an_edge_with_no_weight_has_1(self):
        write("g.lgl", "# r\nx\ny 2\n# x\ny 3\n")
        assert has_law("spanning-tree --graph g.lgl", TREES)

    def test_another_attribute_may_be_the_weight(self):
        graph = nx.Graph()
        graph.add_weighted_edges_from(
            [("r", "x", 1), ("r", "y", 2.0), ("x", "y", 3)], weight="Cost")
        nx.write_graphml(graph, "g.graphml")
        write("g.json", json.dumps(nx.adjacency_data(graph)))
        for name in ("g.graphml", "g.json"):
            flags = f"spanning-tree --graph {name}"
            assert "--edge-weight Cost" in run(f"sample {flags}").stderr
            assert has_law(f"{flags} --edge-weight Cost", TREES)
            assert has_law(f"{flags} --edge-weight none",
                           dict.fromkeys(TREES, 1))

    def test_neighbours_that_list_each_other_have_one_edge(self):
        write("g.adjlist", "r x y\nx r y\ny\n")
        assert has_law("spanning-tree --graph g.adjlist",
                       dict.fromkeys(TREES, 1))

    @pytest.mark.parametrize("edges, numbering", [
        ("1 2\n2 4\n4 3\n", "1"), ("0 50\n50 7\n7 9\n", "names")])
    def test_numbers_with_two_readings_need_the_flag(self, edges, numbering):
        flags = "ising --beta 1 --graph " + write("g.txt", edges)
        assert f"--numbering {numbering} for 4 vertices" in run(
            f"sample {flags}", expect=2).stderr
        assert samples(flags, "--numbering", numbering)[0]["shape"] == [4]

    def test_counts_and_rates_need_their_flag(self):
        for text, entries, law in (("6,2\n9,9\n", "counts", (2, 1)),
                                   ("-5,5\n2,-2\n", "rates", (2, 5))):
            flags = "markov --matrix " + write("m.csv", text)
            assert f"--entries {entries}" in run(f"sample {flags}",
                                                 expect=2).stderr
            assert has_law(f"{flags} --entries {entries}",
                           {(0,): law[0], (1,): law[1]})

    @pytest.mark.parametrize("text, message", [
        (",from a,from b\nto a,5,1\nto b,2,6\n", "transpose"),
        ("from,to,n\n1,1,5\n1,2,2\n2,1,1\n", "list of pairs")])
    def test_labels_may_show_another_layout(self, text, message):
        assert message in run("sample markov --entries counts --matrix",
                              write("m.csv", text), expect=2).stderr

    def test_rows_that_are_headed_to_are_told(self):
        write("m.csv", "to,a,b\na,5,1\nb,2,6\n")
        assert "transpose" in run(
            "sample markov --entries counts --matrix m.csv").stderr

    def test_rates_that_are_nearly_right_either_way_round_are_refused(self):
        write("q.csv", "-101,100\n101,-100\n")
        assert "transpose" in run("sample markov --matrix q.csv --entries "
                                  "rates", expect=2).stderr

    def test_a_transposed_table_is_refused_with_both_shapes(self):
        write("h.csv", "1.5,2\n3,4\n5,6\n7,8\n")
        error = run("sample ising --grid 2x4 --beta 1 --thresholds h.csv",
                    expect=2).stderr
        assert "(2, 4)" in error and "got (4, 2)" in error


PLOT = (400_000, 5_000_000)


class TestGivenPoints:
    @pytest.mark.parametrize("name, options", [
        ("wells.gpkg", []), ("wells.shp", ["-t_srs", "EPSG:3035"]),
        ("wells.kml", []), ("wells.json", ["-f", "GeoJSON", "-lco",
                                           "RFC7946=YES"]),
        ("wells.geojsonl", []), ("wells.csv", ["-lco", "GEOMETRY=AS_WKT"]),
        ("wells.csv", ["-lco", "GEOMETRY=AS_WKT", "-lco", "CREATE_CSVT=YES",
                       "-t_srs", "EPSG:3035"])])
    @pytest.mark.parametrize("project", [[], ["--project"]])
    def test_they_come_from_any_map(self, name, options, project):
        wells = np.add(PLOT, [(300, 500), (700, 500)])
        save("plot.geojson", shapes.box(*PLOT, *np.add(PLOT, 1000)),
             system=UTM)
        call("ogr2ogr", *options, name,
             save("in.geojson", shapes.MultiPoint(wells), system=UTM))
        done = draw("--points 1 -n 2000 --radius 200 --polygon plot.geojson",
                    "--given", name, *project)
        points = [record["x"] + record["y"] for record in records(done.stdout)]
        nearest = scipy.spatial.distance.cdist(points, wells).min(axis=0)
        assert np.all((199.5 < nearest) & (nearest < 210))

    def test_polygons_are_not_points(self):
        save("plot.geojson", shapes.box(0, 0, 1, 1))
        assert "only points" in draw(
            "--beta 1 --radius 1 --given plot.geojson", expect=2).stderr


class TestStrata:
    FIELDS = [shapes.box(x, PLOT[1], x + 300, PLOT[1] + 300)
              for x in range(PLOT[0], PLOT[0] + 900, 300)]

    def rows(self, *flags):
        done = draw("--radius 40 --format csv -n 20 --polygon", *flags)
        rows = list(csv.DictReader(io.StringIO(done.stdout)))
        for index in range(20):
            assert scipy.spatial.distance.pdist(
                [(float(row["x"]), float(row["y"])) for row in rows
                 if row["index"] == str(index)]).min() >= 40
        return rows

    def test_each_feature_gets_its_count(self):
        # So many are too dense to be drawn by plain rejection.
        rows = self.rows(save("f.geojson", *self.FIELDS, system=UTM),
                         "--per-feature", "--points", 14)
        assert [row["mark"] for row in rows] == 20 * sorted("012" * 14)
        assert all(self.FIELDS[int(row["mark"])].contains(
            shapes.Point(float(row["x"]), float(row["y"]))) for row in rows)

    def test_features_that_share_an_attribute_are_one_stratum(self):
        write("f.csv", "soil,WKT\n" + "".join(
            f'{soil},"{field.wkt}"\n' for soil, field
            in zip(["clay", "=peat", "clay"], self.FIELDS)))
        rows = self.rows("f.csv", "--strata", "soil", "--counts",
                         "=peat=2,clay=5")
        assert [row["name"] for row in rows[:7]] == 5 * ["clay"] + 2 * [
            "'=peat"]
        assert {(row["mark"], (float(row["x"]) - PLOT[0]) // 300)
                for row in rows} == {("0", 0), ("1", 1), ("0", 2)}

    @pytest.mark.parametrize("flags, message, status", [
        ("--strata soil --points 1", "they have name, rank", 2),
        ("--strata RANK --counts 0=1,1=1,2=1", "no entry named 5", 2),
        ("--per-feature", "either --points", 2),
        ("--per-feature --counts 1,2", "each of the 3", 2),
        ("--per-feature --counts 1,500,1", "feature 1 (counting", 2),
        ("--per-feature --points 9 --budget 1e3", "no entropy was spent", 5)])
    def test_refusals_name_their_cause(self, flags, message, status):
        save("f.geojson", *self.FIELDS, system=UTM)
        assert message in draw(f"--radius 40 --polygon f.geojson {flags}",
                               expect=status).stderr


@pytest.mark.parametrize("flags, message", [
    ("alternating-sign --size 1234567", "to 8000; got 1234567"),
    ("geyer --beta 50 --gamma 9 --radius 0.1 --saturation 7",
     "--gamma or --saturation")])
def test_a_refusal_names_its_cause(flags, message):
    assert message in run(f"sample {flags}", expect=2).stderr
