"""What was written against an earlier release, or stored by it, works now."""

import base64
import itertools
import os
import pathlib
import re
import shutil
import sys

import pytest
from google.protobuf import descriptor_pb2

from harness import (BUILD, READONCED, ROOT, SMALL, Daemon, call,
                     expect_the_walks_mean, install, noise, run)


@pytest.fixture(params=sorted(ROOT.glob("tests/released/*/")),
                ids=lambda folder: folder.name)
def release(request):
    return request.param


def declarations(folder):
    """All that a peer or a generated class relies on, as a set."""
    call("protoc", "-I", folder, "--descriptor_set_out=set",
         *folder.glob("readonce/v1/*.proto"))
    found = set()

    def add(scope, messages, enums, fields, oneofs=()):
        found.update((scope, f.name, f.number, f.type, f.type_name, f.label,
                      f.HasField("oneof_index") and oneofs[f.oneof_index].name)
                     for f in fields)
        found.update((scope, enum.name, value.name, value.number)
                     for enum in enums for value in enum.value)
        for message in messages:
            found.add((scope, message.name))
            add(f"{scope}.{message.name}", message.nested_type,
                message.enum_type, message.field, message.oneof_decl)

    for file in descriptor_pb2.FileDescriptorSet.FromString(
            pathlib.Path("set").read_bytes()).file:
        add(file.name, file.message_type, file.enum_type, file.extension)
        found.update((file.package, service.name, m.name, m.input_type,
                      m.output_type, m.server_streaming)
                     for service in file.service for m in service.method)
    return found


def test_no_field_is_renumbered_retyped_or_removed(release):
    assert declarations(release / "proto") <= declarations(ROOT / "proto")


@pytest.mark.parametrize("change", [
    "uint32 lanes = 55;", "uint64 lanes = 5;", "uint32 chains = 5;", ""])
def test_a_changed_field_would_be_noticed(release, change):
    shutil.copytree(ROOT / "proto", "changed")
    file = pathlib.Path("changed/readonce/v1/sampler.proto")
    file.write_text(file.read_text().replace("uint32 lanes = 5;", change))
    assert declarations(release / "proto") - declarations(
        pathlib.Path("changed"))


def test_the_configuration_serves(release):
    call(READONCED, "--check-config", "--config",
         release / "readonced.textproto")
    # With every example in it turned on, but the listeners and the sources.
    text = (release / "readonced.textproto").read_text()
    pathlib.Path("all").write_text(re.sub(r"^#(?=\S|  \S)", "", text,
                                          flags=re.M))
    call(READONCED, "--check-config", "--config", "all")
    with Daemon("--config", "all", "--source", "seed:1", "--state-dir", ".",
                "--metrics", "127.0.0.1:0") as daemon:
        assert run("sample forest --server", daemon.address).stdout


def test_every_flag_is_still_taken(release):
    for line in (release / "flags.txt").read_text().splitlines():
        command, flags = (part.split() for part in line.split(":"))
        text = call(BUILD / "bin" / command[0], *command[1:], "--help")
        assert set(flags) <= set(re.findall(r"--[a-z-]+", text)), command


def spent_captures(version):
    """What that release spent: each file's content, by its name and flags."""
    def lines(items):
        return "\n".join(items).encode() + b"\n"

    first = {
        "raw": noise(4000, "raw"),
        "hex": lines([noise(4000, "hex").hex()]),
        "base64": base64.encodebytes(noise(4000, "base64")),
        "bits": lines(f"{byte:08b}" for byte in noise(4000, "bits")),
        "decimal": lines(map(str, noise(4000, "decimal"))),
        "digits": lines(re.findall(".{5}", "".join(
            str(byte % 10) for byte in noise(12_000, "digits")
            if byte < 250))),
        "json": b'{"type":"uint8","data":%a}' % list(noise(4000, "json")),
    }
    return first if version == "0.1.0" else {
        **first,
        "beacon": lines(
            '{"pulse":{"outputValue":"%s"}}' % noise(64, str(i)).hex().upper()
            for i in range(64)),
        "dice --source-range 1..6": lines(
            str(byte % 6 + 1) for byte in noise(16_000, "dice") if byte < 252),
        "events --source-format events": lines(
            str(time / 100)
            for time in itertools.accumulate(noise(40_000, "events"))),
        "status --source-skip ^CPM": lines(
            f"CPM 17\n{noise(32, f'status {i}').hex()}" for i in range(128)),
        "peres --condition peres": noise(8000, "peres"),
        "hashed --condition sha256:0.8": noise(8000, "hashed"),
    }


def test_what_the_ledger_has_as_spent_stays_spent(release):
    shutil.copytree(release / "state", "state")
    for source, content in spent_captures(release.name).items():
        pathlib.Path(source.split()[0]).write_bytes(content)
        sample = f"sample {SMALL} --source file:{source} --state-dir"
        assert "as spent" in run(sample, "state", expect=3).stderr
        assert run(sample, "fresh").stdout


def test_the_python_client_samples(release, daemon):
    printed = call(sys.executable, "-B", "-c", f"""
import readonce
assert readonce.__file__.startswith({str(release)!r})
client = readonce.Client({daemon.address!r})
strauss = dict(beta=2, gamma=0.5, radius=1, window=(20, 20))
print(sum(map(len, client.sample("strauss", 100, **strauss))) / 100)
assert next(client.sample("ising", weights=[[0, 1], [1, 0]])).shape == (2,)
assert client.estimate("strauss", **strauss)["bits_per_sample"] > 0
assert "ising" in client.models() and client.status()["sources"]
try:
    client.sample("hardcore", beta=-1, radius=1)
except readonce.ParameterError as error:
    assert "beta must be" in str(error)
else:
    raise AssertionError
""", env=dict(os.environ, PYTHONPATH=release / "python"))
    assert 250 < float(printed) < 285


def test_its_headers_are_still_installed(release):
    folder = pathlib.Path(install(), "include/readonce")
    paths = (release / "headers.txt").read_text().split()
    assert paths and [p for p in paths if not (folder / p).exists()] == []


def test_its_programs_build_against_the_package(release, daemon):
    shutil.copy(release / "package/CMakeLists.txt", ".")
    for source in release.glob("package/*.*.txt"):
        pathlib.Path(source.stem).write_text(
            source.read_text().replace("127.0.0.1:7411", daemon.address))
    call("cmake", "-B", "out", "-G", "Ninja",
         f"-DCMAKE_PREFIX_PATH={install()}")
    call("cmake", "--build", "out")
    expect_the_walks_mean("out/walk")
    assert len(call("out/client").splitlines()) == 100
    call("out/names")
    if release.name != "0.1.0":
        assert len(call("out/counts").splitlines()) == 100
        call("out/c_rebuilt")
        call("out/c_as_built")
