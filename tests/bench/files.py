"""The time and memory of a first sample, as its input file grows."""

import json
import os
import subprocess
import sys
import tempfile

import numpy as np

from harness import BUILD, READONCE, call

POINTS = "hardcore --beta 1e-6 --radius 1"


def coast(vertices):
    angle = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
    radius = 5000 + 500 * np.sin(40 * angle) + 20 * np.sin(3000 * angle)
    ring = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    return (np.vstack([ring, ring[:1]]) + 1e6).round(4)


def boundary(extension):
    def write(vertices):
        path = f"coast.{extension}"
        ring = coast(vertices)
        if extension == "csv":
            np.savetxt(path, ring, "%.4f", ",", header="x,y", comments="")
        elif extension == "wkt":
            with open(path, "w") as file:
                file.write("POLYGON ((%s))" % ",".join(
                    f"{x} {y}" for x, y in ring.tolist()))
        else:
            with open("coast.geojson", "w") as file:
                json.dump({"type": "Polygon", "coordinates": [ring.tolist()]},
                          file)
            if extension != "geojson":
                call("ogr2ogr", "-overwrite", "-a_srs", "EPSG:32633", path,
                     "coast.geojson")
        return f"{POINTS} --polygon {path}"
    return write


def raster(cells):
    side = str(round(cells ** 0.5))
    call("gdal_create", "-outsize", side, side, "-burn", "1", "-a_ullr", "0",
         "10000", "10000", "0", "grid.tif")
    return f"{POINTS} --intensity grid.tif"


def ends_of(count):
    return np.random.default_rng(1).integers(count // 5, size=(count, 2))


def edges(prefix):
    def write(count):
        with open("edges.csv", "w") as file:
            file.write("source,target,weight\n")
            for part in np.array_split(ends_of(count), 100):
                file.writelines(f"{prefix}{u},{prefix}{v},0.5\n"
                                for u, v in part.tolist())
        return "ising --beta 0.01 --method heat-bath --graph edges.csv"
    return write


CASES = [
    *((f"Vertices, {name}", boundary(name), [10**5, 10**6])
      for name in ("csv", "wkt", "geojson", "shp")),
    ("Cells, GeoTIFF", raster, [10**6, 25 * 10**6, 10**8]),
    ("Edges, numbered", edges(""), [10**6, 10**7]),
    ("Edges, named", edges("n"), [10**6, 10**7]),
]


def measure(flags):
    done = subprocess.run(
        ["/usr/bin/time", "-f", "%e %M", READONCE, "sample", *flags.split(),
         "--seed", "1", "--format", "none"], capture_output=True, text=True)
    seconds, kilobytes = done.stderr.split()[-2:]
    return (f"{'refused in ' if done.returncode else ''}{seconds} s, "
            f"{int(kilobytes) / 1000:,.0f} MB")


def from_numpy(count):
    """The same edges as an array, in Python. Making them is not timed."""
    np.save("edges.npy", np.column_stack([ends_of(count), [0.5] * count]))
    done = call(BUILD / "venv/bin/python", "-c", """
import time, numpy, readonce
edges = numpy.load("edges.npy")
began = time.perf_counter()
next(readonce.Sampler().ising(graph=edges, beta=0.01, method="heat-bath",
                              seed=1))
print(time.perf_counter() - began)""")
    return f"{float(done):.2f} s"


def main():
    print("| Input | Size: seconds and peak memory |\n|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, write, sizes in CASES:
            print(f"| {name} |", "; ".join(
                f"{size / 1e6:g} M: {measure(write(size))}" for size in sizes),
                "|", flush=True)
        print("| Edges, NumPy |", "; ".join(
            f"{size / 1e6:g} M: {from_numpy(size)}" for size in (10**6, 10**7)
        ), "|")


if __name__ == "__main__":
    sys.exit(main())
