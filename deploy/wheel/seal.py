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

# What every Linux has, and what one process must not hold twice.
RUNTIMES = re.compile(r"(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))"
                      r"\.so\.\d+")
RUNTIME_VERSION = re.compile(r"@(GLIBC|GLIBCXX|CXXABI|GCC)_")
C_API = re.compile(r"readonce_[a-z_]+")
# The first that can rename symbols. Debian 12 has 0.14.
RENAMING_PATCHELF = (0, 18)


def output_of(*command: "str | pathlib.Path") -> str:
    return subprocess.run(command, check=True, text=True,
                          stdout=subprocess.PIPE).stdout


def libraries_needed_by(file: pathlib.Path) -> dict[str, pathlib.Path]:
    """All but the runtimes, needed directly or not, by their sonames."""
    listing = output_of("ldd", file)
    if "not found" in listing:
        sys.exit(f"{file} lacks a library:\n{listing}")
    return {soname: pathlib.Path(path).resolve() for soname, path
            in re.findall(r"(\S+) => (.+) \(0x", listing)
            if not RUNTIMES.fullmatch(os.path.basename(soname))}


def symbols(files: list[pathlib.Path], which: str) -> list[str]:
    """Each is NAME or NAME@VERSION. One of type A is itself a version."""
    return [line.split()[0] for file in files for line
            in output_of("nm", "-DP", which, file).splitlines()
            if line.split()[1] != "A"]


def rename_symbols(files: list[pathlib.Path]) -> None:
    version = re.findall(r"\d+", output_of("patchelf", "--version"))
    if tuple(map(int, version)) < RENAMING_PATCHELF:
        print("This patchelf cannot rename symbols. The wheel's Protobuf "
              "could clash with one that is loaded with RTLD_GLOBAL.",
              file=sys.stderr)
        return
    # A library may hold its own instance of a template that a runtime has too.
    of_runtimes = {symbol.split("@")[0] for symbol
                   in symbols(files, "--undefined-only")
                   if RUNTIME_VERSION.search(symbol)}
    names = {symbol.split("@")[0] for symbol
             in symbols(files, "--defined-only")}
    with tempfile.NamedTemporaryFile("w") as table:
        for name in sorted(names - of_runtimes):
            if not C_API.fullmatch(name):
                digest = hashlib.sha256(name.encode()).hexdigest()[:16]
                print(name, f"readonce_private_{digest}", file=table)
        table.flush()
        for file in files:
            output_of("patchelf", "--rename-dynamic-symbols", table.name, file)


def licences_of(library: pathlib.Path) -> tuple[str, list[pathlib.Path]]:
    """The package that a file came from, and that package's licence files."""
    if prefix := os.environ.get("CONDA_PREFIX"):
        inside = str(library.relative_to(pathlib.Path(prefix).resolve()))
        for path in pathlib.Path(prefix).glob("conda-meta/*.json"):
            record = json.loads(path.read_text())
            if inside in record["files"]:
                source = pathlib.Path(record["link"]["source"])
                return record["name"], [
                    file for file in source.glob("info/licenses/**/*")
                    if file.is_file()]
    package = output_of("dpkg-query", "-S", f"*/{library.name}").split(":")[0]
    return package, [pathlib.Path("/usr/share/doc", package, "copyright")]


def seal(wheel: pathlib.Path) -> None:
    [extension] = wheel.glob("readonce/_native*.so")
    [metadata] = wheel.glob("*.dist-info")
    folder = extension.parent / "lib"
    # The loader takes two files with one soname for the same library.
    private = {}
    for soname, library in libraries_needed_by(extension).items():
        private[soname] = soname.replace(".so", "-sealed-for-readonce.so", 1)
        shutil.copy(library, folder / private[soname])
        if library.parent == folder:
            library.unlink()
            continue
        package, licences = licences_of(library)
        (metadata / "licenses" / package).mkdir(parents=True, exist_ok=True)
        for licence in licences:
            shutil.copy(licence, metadata / "licenses" / package)

    libraries = [folder / name for name in private.values()]
    replacements = [word for names in private.items()
                    for word in ("--replace-needed", *names)]
    for library in libraries:
        output_of("strip", "--strip-unneeded", library)
        output_of("patchelf", "--set-soname", library.name, library)
    for file in (extension, *libraries):
        output_of("patchelf", *replacements, file)
        # An RPATH, unlike a RUNPATH, comes before LD_LIBRARY_PATH.
        output_of("patchelf", "--force-rpath", "--set-rpath",
                  "$ORIGIN/lib" if file == extension else "$ORIGIN", file)
    rename_symbols(libraries)


if __name__ == "__main__":
    seal(pathlib.Path(sys.argv[1]).resolve())
