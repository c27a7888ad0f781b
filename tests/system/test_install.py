"""Installs the build, and uses it from outside the tree."""

import os
import pathlib
import re
import subprocess
import xml.etree.ElementTree as xml

import pytest

from harness import BUILD, ROOT, call, expect_the_walks_mean, install, run


def block(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.search(rf"```{language}\n(.*?)```", text, re.S).group(1)


def build(*options):
    call("cmake", "-B", "out", "-G", "Ninja",
         f"-DCMAKE_PREFIX_PATH={install()}", *options)
    call("cmake", "--build", "out")


def without(*packages):
    return [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in packages]


def expect_the_left_panel(svg):
    # It has 267 points on average, give or take 12.
    assert 195 < len(xml.fromstring(svg)) < 340


def test_a_short_c_program_draws_the_left_panel_by_pkg_config():
    source = ROOT / "docs/left_panel.c"
    assert len(source.read_text().splitlines()) < 40
    [description] = install().rglob("readonce.pc")
    flags = call("pkg-config", "--cflags", "--libs", description).split()
    call("cc", "-std=c99", "-pedantic", "-Wall", "-Werror", source, *flags)
    expect_the_left_panel(call("./a.out", env=dict(
        os.environ, LD_LIBRARY_PATH=description.parents[1])))


def test_the_package_asks_nothing_of_a_c_project():
    pathlib.Path("CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.25)
        project(panel C)
        find_package(readonce 0.2 REQUIRED)
        add_executable(panel {ROOT}/docs/left_panel.c)
        target_link_libraries(panel readonce::readonce)""")
    build(*without("gRPC", "Protobuf", "absl", "Boost", "OpenSSL"))
    expect_the_left_panel(call("out/panel"))
    assert "grpc" not in call("ldd", "out/panel")


def test_the_documented_library_and_model_need_no_grpc():
    pathlib.Path("counts.cc").write_text(block("library.md", "cpp"))
    pathlib.Path("walk.cc").write_text(block("custom-model.md", "cpp"))
    pathlib.Path("CMakeLists.txt").write_text(
        block("library.md", "cmake")
        + block("custom-model.md", "cmake").split("CXX)")[1])
    build(*without("gRPC"))
    assert len(call("out/counts").splitlines()) == 100
    expect_the_walks_mean("out/walk")


def test_a_component_that_is_missing_its_needs_says_so():
    pathlib.Path("CMakeLists.txt").write_text(
        block("library.md", "cmake").replace("S library", "S client"))
    with pytest.raises(AssertionError, match="'client' needs gRPC"):
        build(*without("gRPC"))


def test_an_installed_header_includes_only_installed_ones():
    folder = pathlib.Path(install(), "include/readonce")
    wanted = {name for header in folder.rglob("*.h") for name in re.findall(
        r'#include "((?:entropy|daemon|client)/.*)"', header.read_text())}
    assert wanted and [n for n in wanted if not (folder / n).exists()] == []


def test_the_library_exports_its_two_interfaces_and_nothing_else():
    table = call("nm", "-DC", "--defined-only", BUILD / "lib/libreadonce.so")
    names = {line.split(maxsplit=2)[2] for line in table.splitlines()}
    facade = {name for name in names
              if re.match(r"readonce::(Sampler|Stream|Prepared)::", name)}
    header = (ROOT / "daemon/library/readonce.h").read_text()
    assert facade
    assert names - facade == set(re.findall(r"\b(readonce_\w+)\(", header))


def test_the_layers_under_the_library_name_no_flag():
    found = subprocess.run(
        ["grep", "-rnE", r'"[^"]*--[a-z]', "entropy",
         *(f"daemon/{layer}" for layer in
           ("cftp", "models", "catalog", "workers", "library")),
         "--include=*.cc", "--include=*.h"], cwd=ROOT, capture_output=True)
    assert (found.returncode, found.stdout) == (1, b"")


@pytest.mark.parametrize("file, header", [
    ("entropy/formats/new.cc", "daemon/cftp/model.h"),
    ("daemon/models/new.h", "daemon/catalog/plan.h"),
    ("client/cli/readers/maps/new.cc", "daemon/workers/limits.h"),
    ("client/cli/new.cc", "daemon/service/config.h"),
    ("client/new.cc", "client/cli/backend.h")])
def test_the_build_refuses_an_include_against_the_layers(file, header):
    pathlib.Path(file).parent.mkdir(parents=True)
    pathlib.Path(file).write_text(f'#include "{header}"\n')
    done = subprocess.run(
        ["cmake", f"-DROOT={os.getcwd()}", "-P", ROOT / "layers.cmake"],
        capture_output=True, text=True)
    assert done.returncode != 0 and f"{file} may not" in done.stderr


def test_one_folder_asks_for_the_versions_of_libraries():
    found = call("grep", "-rlE", r"^#\s*(el)?if .*(VERSION|MAJOR|has_include)",
                 "client", "daemon", "entropy", "tests", cwd=ROOT)
    assert set(map(os.path.dirname, found.split())) == {"daemon/versions"}


@pytest.mark.parametrize("file", [
    "client/python/pyproject.toml", "client/r/DESCRIPTION",
    "deploy/conda/recipe/recipe.yaml"])
def test_each_package_has_the_programs_version(file):
    text = (ROOT / file).read_text()
    stated = re.search(r"(?im)^ *version\W+([\d.]+)", text)
    assert run("--version").stdout == f"readonce {stated.group(1)}\n"


def test_one_program_may_use_both_the_client_and_the_library(daemon):
    client = block("clients.md", "cpp").replace("127.0.0.1:7411",
                                                daemon.address)
    pathlib.Path("counts.cc").write_text(
        '#include "client/client.h"\n' + block("library.md", "cpp").replace(
            "int main() {", f"int main() {{ {{ {client} }}"))
    pathlib.Path("CMakeLists.txt").write_text(
        block("library.md", "cmake").replace("S library", "S library client")
        + "target_link_libraries(counts readonce::client)")
    build()
    assert len(call("out/counts").splitlines()) == 200


def test_completion_offers_models_and_their_flags():
    def complete(*typed):
        return call("bash", "-c", 'source "$0"; COMP_WORDS=("$@"); '
                    'COMP_CWORD=$(($# - 1)); _readonce "$1" "${@: -1}" '
                    '"${@: -2:1}"; echo "${COMPREPLY[@]}"',
                    ROOT / "deploy/completion/readonce.bash",
                    BUILD / "bin/readonce", *typed).split()

    assert complete("sample", "loz") == ["lozenge"]
    assert complete("sample", "strauss", "--ga") == ["--gamma"]
    assert complete("sample", "strauss", "--format", "js") == ["jsonl", "json"]
    assert complete("check", "--source", "h") == ["hwrng"]
    assert complete("check", "--source-format", "ni") == ["nibbles"]
    assert complete("est") == ["estimate"]


def test_the_man_pages_name_every_option_and_every_row_of_the_tables():
    pages = "".join(page.read_text().replace("\\-", "-")
                    for page in install().glob("share/man/*/*"))
    for table in ("commands", "models", "formats", "sources",
                  "source-formats"):
        rows = run(["list", table]).stdout.splitlines()
        assert rows
        for row in rows:
            assert f"\n.B {row.split()[0]}\n" in pages
    for command in (["readonced"], ["readonce", "sample"],
                    ["readonce", "estimate"], ["readonce", "check"]):
        text = call(BUILD / "bin" / command[0], *command[1:], "--help")
        for option in set(re.findall(r"--[a-z-]+", text)):
            assert option in pages or option in ("--help", "--version")


@pytest.mark.parametrize("prefix", ["/usr", "/usr/local", "/opt/readonce"])
def test_the_unit_names_what_is_installed(prefix):
    root = pathlib.Path("root").resolve()
    call("cmake", "--install", BUILD, "--component", "runtime", "--prefix",
         prefix, env=dict(os.environ, DESTDIR=str(root)))
    [unit] = root.rglob("readonced.service")
    [(daemon, config)] = re.findall(r'ExecStart="(.*)" --config "(.*)"',
                                    unit.read_text())
    call(f"{root}{daemon}", "--check-config", "--config", f"{root}{config}")
