"""Seals an unpacked wheel: gives it private copies of the libraries it needs.

auditwheel would copy them too, but leave their symbols' names as they are. A
process that also has grpcio's or pyarrow's Protobuf could then bind a call in
one copy to a function in the other. So each such symbol gets a new name.

Usage: seal.py FOLDER
"""

import hashlib
import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
from typing import Any

CONDA = os.environ.get("CONDA_PREFIX", "")
# The packages whose code is inside libreadonce itself.
COMPILED_IN = (("eigen", "libabseil-static", "libstdcxx") if CONDA
               else ("libeigen3-dev", "libabsl-dev", "libstdc++6"))
# What every Linux has, and what one process must not hold twice.
RUNTIMES = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))"
                      r"\.so\.\d+")
RUNTIME_VERSION = re.compile(r"@(GLIBC|GLIBCXX|CXXABI|GCC)_")
# Highway's messages use half-precision floats, which came with libgcc 12.
RECENT_LIBGCC = re.compile(r"@GCC_\d\d")
LIBGCC = "libgcc_s.so.1"
C_API = re.compile(r"readonce_[a-z_]+")
# The first that can rename symbols. Debian 12 has 0.14.
RENAMING_PATCHELF = (0, 18)


def output_of(*command: "str | pathlib.Path") -> str:
    return subprocess.run(command, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def libraries_needed_by(file: pathlib.Path) -> dict[str, pathlib.Path]:
    """All that it needs, directly or not, by their sonames."""
    listing = output_of("ldd", file)
    if "not found" in listing:
        sys.exit(f"{file} lacks a library:\n{listing}")
    return {os.path.basename(soname): pathlib.Path(path).resolve()
            for soname, path in re.findall(r"(\S+) => (.+) \(0x", listing)}


def symbols(files: list[pathlib.Path], which: str) -> list[str]:
    """Each is NAME or NAME@VERSION. One of type A is itself a version."""
    return [line.split()[0] for file in files for line
            in output_of("nm", "-DP", which, file).splitlines()
            if line.split()[1] != "A"]


def names_defined_in(files: list[pathlib.Path]) -> set[str]:
    return {symbol.split("@")[0]
            for symbol in symbols(files, "--defined-only")}


def rename_symbols(names: set[str], files: list[pathlib.Path]) -> None:
    version = re.findall(r"\d+", output_of("patchelf", "--version"))
    if tuple(map(int, version)) < RENAMING_PATCHELF:
        print("This patchelf cannot rename symbols. The wheel's Protobuf "
              "could clash with one that is loaded with RTLD_GLOBAL.",
              file=sys.stderr)
        return
    with tempfile.NamedTemporaryFile("w") as table:
        for name in sorted(names):
            digest = hashlib.sha256(name.encode()).hexdigest()[:16]
            print(name, f"readonce_private_{digest}", file=table)
        table.flush()
        for file in files:
            output_of("patchelf", "--rename-dynamic-symbols", table.name, file)


def conda_records() -> list[dict[str, Any]]:
    return [json.loads(path.read_text()) for path
            in pathlib.Path(CONDA).glob("conda-meta/*.json")]


def package_of(library: pathlib.Path) -> str:
    if not CONDA:
        owner = output_of("dpkg-query", "-S", f"*-linux-gnu/{library.name}")
        return owner.split(":")[0]
    inside = str(library.relative_to(pathlib.Path(CONDA).resolve()))
    return next(record["name"] for record in conda_records()
                if inside in record["files"])


def add_licences(wheel: pathlib.Path, package: str) -> None:
    licences = [pathlib.Path("/usr/share/doc", package, "copyright")]
    if CONDA:
        [record] = (r for r in conda_records() if r["name"] == package)
        unpacked = pathlib.Path(record["link"]["source"])
        licences = [file for file in unpacked.glob("*/licenses/**/*")
                    if file.is_file()]
        if not licences:
            sys.exit(f"The licence of {package} is no longer in conda's "
                     f"cache. Delete {CONDA}, and build again.")
    [metadata] = wheel.glob("*.dist-info")
    (metadata / "licenses" / package).mkdir(parents=True, exist_ok=True)
    for licence in licences:
        shutil.copy(licence, metadata / "licenses" / package)


def private_copy(wheel: pathlib.Path, soname: str,
                 library: pathlib.Path) -> pathlib.Path:
    """The loader takes two files with one soname for the same library."""
    copy = wheel / "readonce/lib" / soname.replace(
        ".so", "-sealed-for-readonce.so", 1)
    shutil.copy(library, copy)
    if library.is_relative_to(wheel):
        library.unlink()
    else:
        add_licences(wheel, package_of(library))
    output_of("strip", "--strip-unneeded", copy)
    output_of("patchelf", "--set-soname", copy.name, copy)
    # An RPATH, unlike a RUNPATH, comes before LD_LIBRARY_PATH.
    output_of("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN", copy)
    return copy


def link(files: list[pathlib.Path], copies: dict[str, pathlib.Path]) -> None:
    for file in files:
        for soname, copy in copies.items():
            output_of("patchelf", "--replace-needed", soname, copy.name, file)


def seal(wheel: pathlib.Path) -> None:
    [extension] = wheel.glob("readonce/_native*.so")
    needed = libraries_needed_by(extension)
    copies = {soname: private_copy(wheel, soname, library)
              for soname, library in needed.items()
              if not RUNTIMES.fullmatch(soname)}
    libraries = list(copies.values())
    for package in COMPILED_IN:
        add_licences(wheel, package)
    output_of("patchelf", "--force-rpath", "--set-rpath", "$ORIGIN/lib",
              extension)
    link([extension, *libraries], copies)

    # A library may hold its own instance of a template that a runtime has too.
    of_runtimes = {symbol.split("@")[0] for symbol
                   in symbols(libraries, "--undefined-only")
                   if RUNTIME_VERSION.search(symbol)}
    rename_symbols({name for name in names_defined_in(libraries) - of_runtimes
                    if not C_API.fullmatch(name)}, libraries)

    # The rest keep the system's libgcc, since it must unwind every exception.
    if users := [library for library in libraries if any(map(
            RECENT_LIBGCC.search, symbols([library], "--undefined-only")))]:
        if any("_Unwind" in s for s in symbols(users, "--undefined-only")):
            sys.exit(f"{users} would unwind with a second libgcc")
        libgcc = private_copy(wheel, LIBGCC, needed[LIBGCC])
        link(users, {LIBGCC: libgcc})
        # auditwheel would take these versions for demands on the system.
        for file in (libgcc, *users):
            file.write_bytes(re.sub(rb"(?<=\0)GCC(_\d\d\.0\.0\0)", rb"OWN\1",
                                    file.read_bytes()))
        rename_symbols(names_defined_in([libgcc]), [libgcc, *users])


if __name__ == "__main__":
    seal(pathlib.Path(sys.argv[1]).resolve())
