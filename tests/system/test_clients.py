"""The Python package, and the recipes in docs/clients.md as they stand."""

import os
import pathlib
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest

from harness import (BUILD, PATIENCE, ROOT, Daemon, noise, run, samples,
                     wait_for)

import readonce

STRAUSS = dict(beta=2, gamma=0.5, radius=1, window=(5, 4))


def recipe(language, daemon):
    text = (ROOT / "docs/clients.md").read_text()
    code = re.search(rf"```{language}\n(.*?)```", text, re.S).group(1)
    return code.replace("127.0.0.1:7411", daemon.address)


def output_of(*command, **environment):
    path = f"{BUILD / 'bin'}:{os.environ['PATH']}"
    done = subprocess.run(command, capture_output=True, text=True,
                          timeout=PATIENCE,
                          env=dict(os.environ, PATH=path, **environment))
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_packaged_descriptors_are_those_of_the_protos():
    output_of(ROOT / "client/python/update-descriptors", ".",
              PYTHON=sys.executable)
    for name in ("sampler.desc", "signatures.py"):
        assert pathlib.Path(name).read_bytes() == (
            ROOT / "client/python/readonce" / name).read_bytes()


def test_the_client_alone_says_how_to_get_the_sampler():
    with pytest.raises(readonce.UnavailableError, match="quickstart python"):
        readonce.Sampler()


def test_arrays_hold_the_same_samples_as_the_command_line(daemon):
    stream = readonce.sample("strauss", 30, server=daemon.address, **STRAUSS)
    expected = samples("strauss --beta 2 --gamma 0.5 --radius 1 --window 5x4",
                       "-n", 30, "--source", "seed:1")
    assert [points.T.tolist() for points in stream] == [
        [record["x"], record["y"]] for record in expected]
    assert stream.header["source"]["name"] == "seed:1"
    assert run("--version").stdout.split()[1] == stream.header["version"]
    assert stream.stats["samples"] == 30


def test_a_sample_in_parts_comes_whole(daemon):
    with readonce.Client(daemon.address) as client:
        [spins] = client.sample("ising", grid=np.array([1100, 1000]),
                                beta=np.float32(0.05), composite="counted")
        assert spins.shape == (1100, 1000) and set(spins.flat) == {-1, 1}
        assert client.estimate("strauss", **STRAUSS)["bits_per_sample"] > 0
        assert "ising" in client.models()


def test_leaving_a_loop_ends_the_subscription(daemon):
    with readonce.Client(daemon.address) as client:
        for _ in client.sample("strauss", None, **STRAUSS):
            assert client.status()["subscribers"] == 1
            break
        wait_for(lambda: client.status()["subscribers"] == 0)


@pytest.mark.parametrize("model, changes, error, message", [
    ("straus", {}, readonce.ParameterError, "did you mean strauss"),
    ("strauss", {"gama": 1}, readonce.ParameterError, "did you mean gamma"),
    ("strauss", {"gamma": 2}, readonce.ParameterError, "from 0 to 1"),
    ("strauss", {"beta": "two"}, readonce.ParameterError, "beta"),
    ("strauss", {"lanes": 99}, readonce.RefusedError, "limits.lanes"),
    ("strauss", {"budget": 1}, readonce.NoCoalescenceError, "lower beta"),
    ("strauss", {"min_class": "physical"}, readonce.EntropyError, "class"),
])
def test_errors_are_readable(daemon, model, changes, error, message):
    with pytest.raises(error, match=message):
        readonce.sample(model, server=daemon.address, **STRAUSS | changes)


def test_each_client_names_a_field_as_its_users_type_it(daemon):
    with pytest.raises(readonce.ParameterError, match="^hard_radius must"):
        readonce.sample("strauss-hard", server=daemon.address, hard_radius=2,
                        **STRAUSS)
    assert "--hard-radius must" in run(
        "sample strauss-hard --beta 1 --gamma 1 --radius 1 --hard-radius 2",
        "--server", daemon.address, expect=2).stderr


def test_samples_before_a_failure_are_delivered():
    pathlib.Path("capture").write_bytes(noise(50_000))
    kept = []
    with Daemon("--source", "file:capture") as daemon:
        with pytest.raises(readonce.EntropyError, match="more bytes"):
            kept.extend(readonce.sample("strauss", 999, server=daemon.address,
                                        **STRAUSS))
    assert kept
    with pytest.raises(readonce.UnavailableError):
        readonce.sample("strauss", server="unix:none", **STRAUSS)


def test_the_python_recipe_runs_on_the_installed_package(daemon):
    shutil.copytree(ROOT / "client/python", "source")
    output_of(sys.executable, "-m", "pip", "install", "--no-index",
              "--no-deps", "--no-build-isolation", "--target", "site",
              "./source")
    assert os.path.exists("site/readonce/py.typed")
    printed = output_of(sys.executable, "-c", recipe("python", daemon),
                        PYTHONPATH="site")
    assert 250 < float(printed) < 285


@pytest.mark.skipif("READONCE_NODE_MODULES" not in os.environ,
                    reason="needs @grpc/grpc-js and @grpc/proto-loader")
def test_the_node_recipe(daemon):
    shutil.copytree(ROOT / "proto", "proto")
    printed = output_of("node", "-e", recipe("js", daemon),
                        NODE_PATH=os.environ["READONCE_NODE_MODULES"])
    counts = [int(line.split()[-1]) for line in printed.splitlines()]
    assert len(counts) == 10 and 250 < np.mean(counts) < 285
