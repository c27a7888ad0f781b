"""Skips a test on a machine that lacks what it needs."""

import shutil
import subprocess

import pytest


def need(program):
    if not shutil.which(program):
        pytest.skip(f"needs {program}")


def need_a_network_of_its_own():
    need("ip")
    need("unshare")
    if subprocess.run(["unshare", "-rnm", "true"]).returncode != 0:
        pytest.skip("needs user namespaces")
