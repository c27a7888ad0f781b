import fcntl
import os
import sys
import warnings

import pytest

import harness


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    """Where all that the tests need is installed, a skip is a failure."""
    report = (yield).get_result()
    if report.skipped and os.environ.get("READONCE_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"This test may not be skipped: {report.longrepr}"


def pytest_collection_modifyitems(items):
    """Neither an emulator nor Python can run what a sanitizer has built."""
    if harness.SANITIZED:
        items[:] = [item for item in items
                    if "TestOnAnOldCpu" not in item.nodeid
                    and "site" not in item.fixturenames]


@pytest.fixture(autouse=True)
def private_folders(tmp_path, monkeypatch):
    """No test touches the user's own ledger."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "xdg"))
    monkeypatch.delenv("STATE_DIRECTORY", raising=False)


@pytest.fixture
def daemon():
    with harness.Daemon("--source", "seed:1") as running:
        yield running


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A folder with the Python package, and the sampler inside it."""
    folder = tmp_path_factory.mktemp("site")
    # pip builds within the tree, so two test files must take turns.
    with open(harness.BUILD / "pip.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        harness.call(
            sys.executable, "-m", "pip", "install", "--no-index", "--no-deps",
            "--no-build-isolation", "--target", folder, harness.ROOT,
            env=dict(os.environ, READONCE_BUILD=harness.BUILD))
    return folder


@pytest.fixture(scope="module")
def readonce(site):
    sys.path.insert(0, str(site))
    return __import__("readonce")


@pytest.fixture
def sampler(readonce):
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield readonce.Sampler("seed:1")
