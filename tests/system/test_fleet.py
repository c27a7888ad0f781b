import contextlib
import pathlib
import shutil
import subprocess

import pytest
import yaml

from harness import (PATIENCE, READONCED, RODS, ROOT, Daemon, records, run,
                     samples, start, stats, wait_for)


@pytest.fixture
def fleet():
    with contextlib.ExitStack() as stack:
        yield [stack.enter_context(Daemon("--source", f"seed:{seed}"))
               for seed in range(3)]


def addresses(daemons):
    return ",".join(daemon.address for daemon in daemons)


def test_the_count_is_divided_in_advance_and_merged_in_turn(fleet):
    done = run(f"sample {RODS} -n 11 --stats --server", addresses(fleet))
    merged = records(done.stdout)
    assert [record["index"] for record in merged] == list(range(11))
    assert stats(done)["coalescent_blocks"] == 11
    for seed, share in enumerate((4, 4, 3)):
        alone = samples(RODS, "-n", share, "--source", f"seed:{seed}")
        assert [r["x"] for r in merged[seed::3]] == [r["x"] for r in alone]


def test_a_lost_daemon_is_an_error_at_its_first_missing_sample(fleet):
    with start(f"sample {RODS} -n 1e9 --server", addresses(fleet)) as client:
        first = client.stdout.readline()
        fleet[1].process.kill()
        fleet[1].process.wait()
        kept = records(first + client.stdout.read())
        assert client.wait(PATIENCE) == 4
        assert fleet[1].address in client.stderr.read()
    assert len(kept) % 3 == 1
    assert not run(f"sample {RODS} -n 9 --server", addresses(fleet),
                   expect=4).stdout


def test_two_daemons_on_one_seed_are_refused(fleet):
    with Daemon("--source", "seed:0") as twin:
        assert "same bits" in run(f"sample {RODS} -n 2 --server",
                                  addresses([fleet[0], twin]), expect=3).stderr


@pytest.mark.skipif(not shutil.which("haproxy", path="/usr/sbin"),
                    reason="needs haproxy")
def test_the_shipped_proxy_configuration_spreads_subscriptions(fleet):
    text = (ROOT / "deploy/haproxy.cfg").read_text()
    for number, daemon in enumerate(fleet, 1):
        text = text.replace(f"127.0.0.1:742{number}", daemon.address)
    front = pathlib.Path("front").resolve()
    pathlib.Path("proxy.cfg").write_text(
        text.replace("127.0.0.1:7411", str(front)))
    with subprocess.Popen(["/usr/sbin/haproxy", "-f", "proxy.cfg"]) as proxy:
        try:
            wait_for(front.exists)
            used = {stats(run(f"sample {RODS} -n 5000 --stats --server",
                              f"unix:{front}"))["source"] for _ in range(3)}
        finally:
            proxy.terminate()
    assert used == {"seed:0", "seed:1", "seed:2"}


def test_the_manifests_give_the_daemon_arguments_that_it_accepts():
    compose = yaml.safe_load(
        (ROOT / "deploy/container/compose.yaml").read_text())
    config, service, deployment = yaml.safe_load_all(
        (ROOT / "deploy/kubernetes/readonce.yaml").read_text())
    for name, text in config["data"].items():
        pathlib.Path(name).write_text(text)
    pod = deployment["spec"]["template"]
    [container] = pod["spec"]["containers"]
    assert service["spec"]["selector"] == pod["metadata"]["labels"]
    for arguments in (compose["services"]["readonced"]["command"],
                      [a.replace("/config/", "") for a in container["args"]]):
        subprocess.run([READONCED, "--check-config", *arguments], check=True)
