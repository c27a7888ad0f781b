"""Tries an installed wheel beside other users of Protobuf and Abseil.

It prints a digest of seeded samples. Usage: inside_wheel.py MODULE...
"""

import ctypes
import hashlib
import importlib
import math
import os
import pathlib
import re
import subprocess
import sys


def main(neighbours: list[str]) -> None:
    # This is the worst case: every library may bind to any other's symbols.
    sys.setdlopenflags(os.RTLD_NOW | os.RTLD_GLOBAL)
    for name in neighbours:
        importlib.import_module(name)
    numpy = importlib.import_module("numpy")
    readonce = importlib.import_module("readonce")

    folder = pathlib.Path(readonce.__path__[0])
    [extension] = folder.glob("_native*.so")
    needed = subprocess.check_output(["ldd", extension], text=True)
    for name, path in re.findall(r"(\S+) => (\S+)", needed):
        assert path.startswith(str(folder)) or re.match(
            r"lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+)\.so", name), needed
    # A function each of Protobuf's, OpenSSL's and utf8proc's.
    library = ctypes.CDLL(str(extension))
    for symbol in ("_ZN6google8protobuf23ShutdownProtobufLibraryEv",
                   "EVP_sha256", "utf8proc_version"):
        assert not hasattr(library, symbol), symbol
    assert hasattr(library, "readonce_open")

    # Two joined spins agree with this chance. The margin is six sigma.
    sampler = readonce.Sampler()
    spins = numpy.asarray(sampler.ising(grid=(1, 2), beta=0.5, n=40_000))
    spins = spins.reshape(-1, 2)
    share = numpy.mean(spins[:, 0] == spins[:, 1])
    assert abs(share - 1 / (1 + math.exp(-1))) < 0.0134, share

    digest = hashlib.sha256()
    for points in sampler.strauss(beta=100, gamma=0.5, radius=0.05, n=100,
                                  lanes=2, seed=1):
        digest.update(points.tobytes())
    print(digest.hexdigest())


if __name__ == "__main__":
    main(sys.argv[1:])
