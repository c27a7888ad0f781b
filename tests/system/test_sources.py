import contextlib
import datetime
import itertools
import os
import pathlib
import platform
import pty
import re
import shutil
import signal
import subprocess
import termios
import threading
import time

import numpy as np
import pytest

from harness import (PATIENCE, READONCE, READONCED, RODS, SMALL,
                     Daemon, cpu_seconds, noise, records, run, samples, start,
                     stats, wait_for)
from needs import need


@pytest.fixture
def capture():
    pathlib.Path("capture").write_bytes(noise(40_001))
    os.chmod("capture", 0o444)
    return samples(RODS, "-n", 20, "--source", "file:capture", "--replay")


@contextlib.contextmanager
def device(pieces, path="fifo", pause=0.0):
    """A FIFO that gives these pieces, and then stalls until it is left."""
    if not os.path.exists(path):
        os.mkfifo(path)
    end = os.open(path, os.O_RDWR | os.O_NONBLOCK)
    done = threading.Event()

    def feed():
        for piece in pieces:
            while piece and not done.wait(pause):
                try:
                    piece = piece[os.write(end, piece):]
                except BlockingIOError:
                    done.wait(0.005)
            if done.is_set():
                return

    feeder = threading.Thread(target=feed)
    feeder.start()
    try:
        yield
    finally:
        done.set()
        feeder.join()
        os.close(end)


def endless(label, size=4096):
    return (noise(size, f"{label} {i}") for i in itertools.count())


@pytest.mark.parametrize("tool", [
    "xxd", "xxd -p", "xxd -u -g1", "xxd -g4 -c32", "xxd -b", "xxd -i",
    "hexdump -C", "od -tx1", "od -Ax -tx1z", "od -b", "od -Ad -tu1",
    "od -An -tu1", "od -An -tx1", "base64", "base64 -w0", "basenc --base16",
    "basenc --base2msbf"])
def test_real_tools_encodings_give_the_same_samples(capture, tool):
    need(tool.split()[0])
    with open("text", "w") as text:
        subprocess.run([*tool.split(), "capture"], stdout=text, check=True)
    assert capture == samples(RODS, "-n", 20, "--source", "file:text",
                              "--replay")
    assert "40001 bytes" in run("check --source file:text").stdout


@pytest.mark.parametrize("tool", ["od", "od -tx4", "od -tu2", "hexdump",
                                  "xxd -e"])
def test_dumps_of_words_need_their_byte_order(capture, tool):
    need(tool.split()[0])
    with open("text", "w") as text:
        subprocess.run([*tool.split(), "capture"], stdout=text, check=True)
    command = f"sample {RODS} -n 20 --source file:text --replay"
    assert "--source-byte-order" in run(command, expect=2).stderr
    assert capture == records(
        run(command, "--source-byte-order", "little").stdout)


def test_a_capture_serves_many_runs_and_says_what_the_rest_needs(capture):
    fresh = f"sample {RODS} --source file:capture --stats -n"
    assert records(run(fresh, 20).stdout) == capture
    used = sum(stats(run(fresh, 1))["entropy_bits"] for _ in range(10)) / 8
    left = int(re.search(r"(\d+) bytes unspent",
                         run("check --source file:capture").stdout).group(1))
    assert 30_000 < left < 40_001 - used

    done = run(fresh, 5000, expect=3)
    kept = len(records(done.stdout))
    assert kept == stats(done)["samples"] > 0
    needed = int(re.search(r"about (\d+) more bytes", done.stderr).group(1))
    assert needed == pytest.approx(left / kept * (5000 - kept), rel=0.3)
    assert "more bytes" in run(fresh, 1, expect=3).stderr
    assert stats(run(fresh, 1, "--replay"))["source_class"] == "replay"


def test_killed_and_racing_runs_never_repeat_a_point():
    pathlib.Path("capture").write_bytes(noise(8_000_000))
    seen = []
    for _ in range(6):
        pair = [start(f"sample {RODS} --forever --source file:capture")
                for _ in range(2)]
        for process in pair:
            seen += [process.stdout.readline() for _ in range(100)]
        for process in pair:
            process.kill()
            process.communicate()
    points = [x for record in records("".join(seen)) for x in record["x"]]
    assert len(set(points)) == len(points) > 2000


def test_a_stored_file_is_spent_whatever_it_is_called(capture):
    with open("capture") as stored:
        assert samples(RODS, "-n", 20, "--source", "stream:-",
                       stdin=stored) == capture
    assert samples(RODS, "-n", 20, "--source", "hwrng:capture") != capture


def test_an_event_log_without_its_first_rows_is_not_fresh():
    times = [f"{t / 100}\n" for t in itertools.accumulate(noise(20_000))]
    pathlib.Path("whole").write_text("".join(times))
    pathlib.Path("tail").write_text("".join(times[3:]))
    command = f"sample {SMALL} --source-format events --source"
    assert "event times" in run(command, "file:whole").stderr
    assert "shares content" in run(command, "file:tail", expect=3).stderr


def test_conditioning_is_asked_for_and_announced():
    biased = bytes(a & b for a, b in zip(noise(50_000), noise(50_000, "b")))
    pathlib.Path("biased").write_bytes(biased)
    command = f"sample {RODS} --source file:biased"
    assert "--condition" in run(command, expect=3).stderr
    assert "FAIL" in run("check --source file:biased", expect=3).stdout
    assert "Peres" in run(command, "--condition", "peres").stderr
    assert "SHA-256" in run(command, "--condition", "sha256:0.4").stderr


def test_a_pipe_with_short_reads_gives_the_same_samples(capture):
    data = noise(40_001)
    with device((data[i:i + 37] for i in range(0, 40_001, 37)), pause=1e-4):
        assert samples(RODS, "-n", 20, "--source", "stream:fifo") == capture
    piped = run(f"sample {RODS} -n 20 --source stream:-", text=False,
                input=data.hex().encode())
    assert records(piped.stdout.decode()) == capture


def test_a_stream_too_short_to_test_gives_no_sample():
    done = run(f"sample {SMALL} --source stream:-", expect=3, text=False,
               input=noise(1000))
    assert not done.stdout and b"start-up test" in done.stderr


def test_a_serial_port_is_read_in_raw_mode(capture):
    master, slave = pty.openpty()
    with start(f"sample {RODS} -n 20 --source stream:{os.ttyname(slave)}"
               ) as process:
        wait_for(lambda: not termios.tcgetattr(slave)[3] & termios.ICANON)
        time.sleep(0.3)  # It discards what came before raw mode.
        os.write(master, noise(4000))
        assert records(process.communicate(timeout=PATIENCE)[0]) == capture
    os.close(master)
    os.close(slave)


def test_a_device_that_turns_bad_ends_the_stream_by_name():
    with device(itertools.chain([noise(8192)], itertools.repeat(noise(96)))):
        done = run(f"sample {RODS} --forever --source hwrng:fifo", expect=3)
    assert "hwrng:fifo" in done.stderr and "repeated blocks" in done.stderr
    assert records(done.stdout)


def test_a_stalled_device_times_out_and_never_holds_up_sigterm():
    command = f"sample {SMALL} --source stream:fifo"
    with device([]):
        assert "stalled" in run(command, "--stall-timeout", 0.2,
                                expect=3).stderr
        with start(command) as process:
            time.sleep(0.5)
            process.terminate()
            assert process.wait(2) == -signal.SIGTERM
        Daemon("--source", "stream:fifo", until="listening").stop()


def test_time_spent_stopped_is_no_stall():
    """As after Ctrl-Z on a pipeline, whose writer stops too."""
    with device([noise(2048)]), start(
            f"sample {RODS} -n 200 --source stream:fifo --stall-timeout 2"
            ) as process:
        process.stdout.readline()
        time.sleep(0.2)
        process.send_signal(signal.SIGSTOP)
        time.sleep(2.5)
        process.send_signal(signal.SIGCONT)
        time.sleep(0.2)
        with device(endless("after")):
            errors = process.communicate(timeout=PATIENCE)[1]
        assert process.returncode == 0, errors


def test_a_device_is_classed_by_what_it_is_unless_vouched_for():
    command = f"sample {SMALL} --source hwrng:/dev/urandom --stats"
    assert stats(run(command))["source_class"] == "kernel"
    assert "class" in run(command, "--min-class", "physical", expect=3).stderr
    assert "operator's word" in run(
        command, "--min-class=physical", "--source-class=physical").stderr
    assert "--source-class" in run(command, "--source-class=good",
                                   expect=2).stderr
    with Daemon("--source", "hwrng:/dev/urandom") as daemon:
        assert daemon.is_serving()
        assert "(kernel)" in daemon.log()


def test_a_beacon_is_public_whoever_vouches_for_it():
    pathlib.Path("pulses").write_text("".join(
        '{"pulse":{"outputValue":"%s"}}\n' % noise(64, str(i)).hex().upper()
        for i in range(100)))
    command = f"sample {SMALL} --source file:pulses --stats"
    assert "public" in run(command, "--min-class=kernel",
                           "--source-class=physical", expect=3).stderr
    assert stats(run(command))["source_class"] == "public"
    assert "(public)" in run("check --source file:pulses").stdout
    piped = run(f"sample {SMALL} --source stream:- --stats",
                input=pathlib.Path("pulses").read_text())
    assert stats(piped)["source_class"] == "public"


def test_a_list_in_a_range_is_spent_however_it_is_read_or_cut():
    lines = [f"{byte + 1}\n" for byte in noise(30_000) if byte < 200]
    pathlib.Path("list").write_text("".join(lines))
    pathlib.Path("tail").write_text("".join(lines[3:]))
    command = f"sample {RODS} --source file:list"
    assert "--source-range 1..200" in run(command, expect=2).stderr
    first = run(command, "--source-range", "1..200").stdout
    assert run(command, "--source-range", "1..200").stdout != first
    for other in (f"{command} --source-skip ^77$ --condition sha256:0.5",
                  f"sample {RODS} --source file:tail"):
        assert "shares content" in run(other, "--source-range", "1..200",
                                       expect=3).stderr


@pytest.mark.parametrize("first, second", itertools.permutations(
    [[], ["--source-range", "0..9"]]))
def test_digits_that_grow_are_spent_with_or_without_a_range(first, second):
    lines = [f"{byte % 10}\n" for byte in noise(9000) if byte < 250]
    command = f"sample {RODS} --source file:list"
    pathlib.Path("list").write_text("".join(lines[:6000]))
    run(command, *first)
    pathlib.Path("list").write_text("".join(lines))
    assert "shares content" in run(command, *second, expect=3).stderr
    assert "two values" in run(command, "--source-range=0..9",
                               "--condition=peres", expect=2).stderr


def test_a_prefix_is_dropped_and_the_capture_stays_spent():
    lines = [noise(32, str(i)).hex(" ") for i in range(300)]
    pathlib.Path("plain").write_text("\n".join(lines))
    pathlib.Path("log").write_text("".join(
        f"09:{i // 60:02}:{i % 60:02} # data: {line}\n"
        for i, line in enumerate(lines)))
    pathlib.Path("named").write_text("".join(
        f"trng {line.replace(' ', '')}\n" for line in lines))
    command = f"sample {RODS} --source"
    prefixed = (command, "file:log", "--source-prefix", "data:")
    assert "--source-prefix" in run(command, "file:log", expect=2).stderr
    assert "--source-column 1" in run(command, "file:named", expect=2).stderr
    assert run(*prefixed, "--replay").stdout == run(
        command, "file:plain", "--replay").stdout
    assert run(*prefixed).stdout != run(*prefixed).stdout
    for other in (["file:plain"], ["file:log", "--source-prefix", "data: .."]):
        assert "shares content" in run(command, *other, expect=3).stderr


def test_a_log_goes_on_once_it_needs_a_pattern():
    times = [f"{t / 100}\n" for t in itertools.accumulate(noise(40_000))]
    command = f"sample {RODS} --source file:log --source-format events"
    pathlib.Path("log").write_text("".join(times[:30_000]))
    first = run(command).stdout
    times.insert(35_000, "CPM 31\n")
    pathlib.Path("log").write_text("".join(times))
    assert "--source-skip" in run(command, expect=2).stderr
    assert run(command, "--source-skip", "^CPM").stdout != first


def test_a_device_that_vanishes_is_replaced_and_then_taken_back():
    def source_used(*more, **options):
        return run(f"sample {SMALL} -n 99999 --stats --server", daemon.address,
                   *more, **options)

    with device([noise(5000)]):
        daemon = Daemon("--source", "stream:fifo", "--source", "kernel")
    with daemon:
        os.unlink("fifo")
        assert "ended" in source_used(expect=3).stderr
        done = source_used()
        assert stats(done)["source"] == "kernel"
        assert "lower class" in done.stderr
        source_used("--min-class", "physical", expect=3)
        with device(endless("second")):
            wait_for(lambda: not daemon.status()["sources"][0]["problem"])
            assert stats(source_used())["source"] == "stream:fifo"


def test_health_follows_the_only_source():
    os.mkfifo("fifo")
    with Daemon("--source", "stream:fifo", "--stall-timeout", 0.5) as daemon:
        assert not daemon.is_serving()
        run("status --server", daemon.address, expect=3)
        with device(endless("late")):
            wait_for(daemon.is_serving)
        run(f"sample {SMALL} --forever --server", daemon.address, expect=3)
        wait_for(lambda: not daemon.is_serving())


def test_an_idle_daemon_reads_nothing_and_uses_no_cpu():
    given = []
    pieces = (given.append(piece) or piece for piece in endless("idle"))
    with device(pieces), Daemon("--source", "stream:fifo") as daemon:
        samples(SMALL, "--server", daemon.address)
        time.sleep(0.5)
        before = len(given), cpu_seconds(daemon.process.pid)
        time.sleep(2)
        assert len(given) == before[0] <= 18  # The FIFO itself holds 16.
        assert cpu_seconds(daemon.process.pid) - before[1] < 0.05


def test_a_small_request_gets_its_share_of_a_slow_device():
    with device(endless("slow", 500), pause=0.05), \
            Daemon("--source", "stream:fifo") as daemon:
        with start("sample ising --grid 512x512 --beta 0.2 --server",
                   daemon.address) as heavy:
            wait_for(lambda: int(daemon.status()["totals"]["entropy_bits"]))
            assert samples(RODS, "-n", 5, "--server", daemon.address)
            assert heavy.poll() is None
            heavy.kill()


def test_no_permission_says_how_to_grant_it():
    os.mkfifo("fifo", 0)
    unprivileged = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"]
    done = subprocess.run(
        [*(unprivileged if os.geteuid() == 0 else []), READONCE, "check",
         "--source", "hwrng:fifo"], capture_output=True, text=True)
    assert done.returncode == 3 and "setfacl" in done.stderr


def test_long_runs_of_decimal_digits_are_detected():
    digits = "".join(str(byte % 10) for byte in noise(9000) if byte < 250)
    for text in (digits, "\n".join(re.findall(".{50}", digits))):
        pathlib.Path("digits").write_text(text)
        assert "decimal digits" in run("check --source file:digits").stdout


@pytest.mark.skipif(
    platform.machine() != "x86_64" or not shutil.which("qemu-x86_64"),
    reason="needs qemu-user on x86-64")
class TestOnAnOldCpu:
    @staticmethod
    def emulate(*command):
        return subprocess.run(["qemu-x86_64", "-cpu", "qemu64", *command],
                              capture_output=True, text=True, timeout=PATIENCE)

    def test_the_missing_instruction_is_named(self):
        done = self.emulate(READONCE, "check", "--source", "rdrand")
        assert done.returncode == 3 and "does not have" in done.stderr

    def test_a_seed_gives_the_same_samples(self):
        for model in ("ising --grid 9x13 --beta 0.3", "lozenge --sides 9x8x7",
                      "autonormal --grid 4x4", "dgs --beta 30 --rho 0.1",
                      "autogamma --grid 2x2 --shapes 2 --rates 1",
                      "strauss --beta 2 --gamma 0.5 --radius 1 --window 6x6"):
            command = f"sample {model} -n 5 --source seed:1".split()
            assert self.emulate(READONCE, *command).stdout == run(
                command).stdout

    def test_with_no_hardware_only_the_cli_falls_back(self):
        def without_hwrng(*command):
            # As root, the device is within reach until it is hidden.
            hide = ["unshare", "-m", "sh", "-c",
                    'mount -t tmpfs none /dev && exec "$@"', "sh"]
            visible = os.access("/dev/hwrng", os.R_OK)
            done = subprocess.run(
                [*(hide if visible else []), "qemu-x86_64", "-cpu", "qemu64",
                 *command], capture_output=True, text=True, timeout=PATIENCE)
            if done.stderr.startswith(("unshare:", "mount:")):
                pytest.skip("cannot hide /dev/hwrng")
            return done

        done = without_hwrng(READONCE, "sample", *SMALL.split())
        assert done.returncode == 0
        assert "warning: falling back to kernel" in done.stderr
        done = without_hwrng(READONCED, "--listen", "unix:socket")
        assert done.returncode == 3 and "--source kernel" in done.stderr


def test_a_log_of_events_may_cross_midnight_but_not_repeat():
    gaps = np.random.default_rng(1).exponential(1.0, 6000)
    start = datetime.datetime(2025, 12, 31, 23, 30)
    log = "".join(
        f"{start + datetime.timedelta(seconds=time):%d.%m.%Y %H:%M:%S.%f}\n"
        for time in gaps.cumsum())
    check = "check --source file:log --source-format events"
    pathlib.Path("log").write_text(log)
    assert "size                      374 bytes" in run(check).stdout
    pathlib.Path("log").write_text(log + log)
    assert "line 6001" in run(check, expect=2).stderr


def test_a_damaged_first_row_is_no_title():
    rows = "".join(" ".join(map(str, row)) + "\n" for row in
                   np.frombuffer(noise(600), np.uint8).reshape(-1, 6))
    pathlib.Path("capture").write_text("run 1 2 3 4 5\n" + rows)
    run("check --source file:capture")
    pathlib.Path("capture").write_text("17 4 ERR 250 9 31\n" + rows)
    assert "line 1" in run("check --source file:capture", expect=2).stderr
