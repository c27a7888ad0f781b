"""The R package, whose own tests, examples and vignette R CMD check runs."""

import os
import pathlib
import re
import subprocess
import sys

import pytest

from harness import BUILD, ROOT, call, released, samples

NEEDED = """find.package(c("spatstat", "knitr", "markdown", "tinytest",
                           "igraph", "sf", "spdep", "stars", "terra"))"""
# The build's libraries come from where this Python does, and R's must too.
RSCRIPT = pathlib.Path(sys.executable).with_name("Rscript")
pytestmark = pytest.mark.skipif(
    not RSCRIPT.exists() or subprocess.run(
        [RSCRIPT, "-e", NEEDED], capture_output=True).returncode != 0,
    reason="needs R with spatstat and all that the package suggests")


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """The folder of R CMD check, which is also a library with the package."""
    folder = tmp_path_factory.mktemp("r")
    environment = dict(os.environ, READONCE_BUILD=BUILD)
    call(ROOT / "deploy/r-source-package", folder, env=environment)
    [package] = folder.glob("readonce_*.tar.gz")
    subprocess.run([ROOT / "deploy/r-check", package], cwd=folder,
                   env=environment)
    return folder / "readonce.Rcheck"


def r(checked, code, *arguments):
    pathlib.Path("code.R").write_text(code)
    return call("Rscript", "code.R", *arguments, env=dict(
        os.environ, R_LIBS=checked, PATH=f"{BUILD}/bin:{os.environ['PATH']}"))


def test_r_cmd_check_has_nothing_to_say(checked):
    log = (checked / "00check.log").read_text()
    assert log.endswith("Status: OK\n"), log
    assert "All ok" in (checked / "tests/tinytest.Rout").read_text()


def test_it_needs_nothing_of_the_build(checked):
    needed = call("ldd", checked / "readonce/libs/readonce.so")
    assert needed.count(f"{checked}/readonce/libs/../lib/libreadonce") == 2


def test_it_masks_spatstat_in_either_order(checked):
    assert r(checked, """library(readonce); library(spatstat)
cat(environmentName(environment(rStrauss)))""") == "readonce"


def test_a_daemon_and_a_seed_give_the_command_lines_samples(checked, daemon):
    printed = r(checked, f"""library(readonce)
draw <- function(...) exact_sample("hardcore", 9, beta = 2, radius = 0.1, ...)
for (one in c(draw(server = "{daemon.address}"), draw(seed = 1))) {{
  cat(sprintf("%.12f", one$x), "\\n")
}}
cat(dim(exact_sample("potts", 4, grid = 2:3, colors = 3, beta = 0, lanes = 2,
                     server = "{daemon.address}")))""")
    assert [line.split() for line in printed.splitlines()] == 2 * [
        [f"{x:.12f}" for x in record["x"]] for record
        in samples("hardcore --beta 2 --radius 0.1 -n 9 --seed 1")
    ] + [["4", "2", "3"]]


@pytest.mark.parametrize("script", released("scripts/*.R.txt"), ids=str)
def test_a_script_for_an_earlier_release_still_runs(checked, daemon, script):
    r(checked, (ROOT / script).read_text(), daemon.address)


def test_the_manuals_examples_run(checked):
    for page in ("README.md", "docs/r.md"):
        blocks = re.findall(r"```r\n(.*?)```", (ROOT / page).read_text(), re.S)
        assert "point pattern" in r(checked, "\n".join(blocks))
