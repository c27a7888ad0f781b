"""Builds client/python's package, with libreadonce.so beside its extension."""

import os
import pathlib
import subprocess
import sys
import sysconfig

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

CLIENT = tomllib.loads(
    pathlib.Path("client/python/pyproject.toml").read_text())
SCRATCH = "build/python"


class WithLibrary(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, name: str) -> str:
        """Python 3.15 would add the platform, and no older one would look."""
        return name.replace(".", "/") + ".abi3.so"

    def build_extension(self, extension: Extension) -> None:
        if sysconfig.get_config_var("Py_GIL_DISABLED"):
            sys.exit("readonce's sampler does not support free-threaded "
                     "Python; use the ordinary build")
        folder = os.path.join(
            os.path.dirname(self.get_ext_fullpath(extension.name)), "lib")
        subprocess.run(["bash", "deploy/bundle-library", folder], check=True)
        extension.library_dirs.append(folder)
        extension.extra_link_args.append("-l:libreadonce.so.0")
        super().build_extension(extension)


os.makedirs(SCRATCH, exist_ok=True)
setup(
    name=CLIENT["project"]["name"],
    version=CLIENT["project"]["version"],
    description="Exact samples from hardware entropy, as NumPy arrays",
    long_description=pathlib.Path("README.md").read_text("utf-8"),
    long_description_content_type="text/markdown",
    python_requires=CLIENT["project"]["requires-python"],
    install_requires=CLIENT["project"]["dependencies"],
    include_package_data=False,
    package_dir={"": "client/python"},
    packages=CLIENT["tool"]["setuptools"]["packages"],
    package_data=CLIENT["tool"]["setuptools"]["package-data"],
    ext_modules=[Extension(
        "readonce._native", ["client/python/readonce/_native.c"],
        depends=["client/python/readonce/_chain.h"],
        include_dirs=["daemon/library"], runtime_library_dirs=["$ORIGIN/lib"],
        py_limited_api=True)],
    cmdclass={"build_ext": WithLibrary},
    options={"build": {"build_base": SCRATCH, "force": True},
             "egg_info": {"egg_base": SCRATCH},
             "bdist_wheel": {"py_limited_api": "cp39"}},
)
