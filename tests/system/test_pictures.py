import fcntl
import os
import pathlib
import pty
import re
import struct
import subprocess
import termios
import xml.etree.ElementTree as xml

import pytest

from harness import PATIENCE, READONCE, SMALL, run, samples

SEEDED = ["--source", "seed:7"]
PLANE = "strauss --beta 2 --gamma 0.5 --radius 1 --window 5x4"
MODELS = re.findall(r"^(\S+)  ", run("models").stdout, re.M)


def on_terminal(command, until=None):
    """What the command prints on a terminal of 80 by 24."""
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    with subprocess.Popen([READONCE, *command.split()], stdout=slave,
                          stderr=slave) as process:
        os.close(slave)
        shown = b""
        try:
            while until is None or until.encode() not in shown:
                shown += os.read(master, 65536)
        except OSError:
            pass
        process.terminate()
    os.close(master)
    return shown.decode(errors="replace")


@pytest.mark.parametrize("model", MODELS)
def test_the_example_in_the_help_draws_a_picture(model):
    example = re.search(r"Example:\n +readonce (.*)",
                        run(["sample", model, "--help"]).stdout).group(1)
    subprocess.run(["bash", "-c", f'"$0" {example} --source seed:7 -o a.svg',
                    READONCE], check=True, timeout=PATIENCE)
    assert len(list(xml.parse("a.svg").iter())) > 4


def test_pictures_show_each_point():
    count = sum(len(r["x"]) for r in samples(PLANE, "-n", 2, *SEEDED))
    run(f"sample {PLANE} -n 2 -o a.svg", *SEEDED)
    centres = {(c.get("cx"), c.get("cy")) for c in xml.parse("a.svg").iter()
               if c.tag.endswith("circle")}
    assert len(centres) == count
    run(f"sample {PLANE} -o a.PNG", *SEEDED)
    assert pathlib.Path("a.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_terminal_gets_a_picture_that_fits_and_a_progress_bar():
    shown = on_terminal(f"sample {PLANE} --source seed:1").splitlines()
    assert sum("⡇" in line for line in shown) > 10 and len(shown) <= 24
    assert "▀" in on_terminal(f"sample {SMALL} --source seed:1")
    assert "left" in on_terminal(
        f"sample {PLANE} -n 1e9 --format none --source seed:1", until="left")
