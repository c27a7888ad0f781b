"""Holds a build against the known answers in cases.txt.

Usage: answers.py check|rewrite COMMAND...
COMMAND runs readonce, perhaps under an emulator.
"""

import hashlib
import json
import pathlib
import shutil
import subprocess
import sys
import tempfile

HERE = pathlib.Path(__file__).resolve().parent
CASES = HERE / "cases.txt"


def answered(command):
    """The lines of cases.txt, with the answers that `command` gives."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(HERE, folder, dirs_exist_ok=True)
        pathlib.Path(folder, "capture").write_bytes(
            hashlib.shake_128(b"known answers").digest(50_000))
        for line in CASES.read_text().splitlines():
            if line.startswith("#"):
                yield line
                continue
            arguments = line.split()[2:]
            seed = [] if "--source" in arguments else ["--source", "seed:1"]
            done = subprocess.run(
                [*command, "sample", *arguments, *seed, "--stats"],
                capture_output=True, cwd=folder, timeout=600)
            assert done.returncode == 0, (line, done.stderr)
            bits = json.loads(done.stderr.splitlines()[-1])["entropy_bits"]
            yield " ".join([hashlib.sha256(done.stdout).hexdigest()[:16],
                            str(bits), *arguments])


def differences(command):
    known = CASES.read_text().splitlines()
    return [line for line in answered(command) if line not in known]


def main(action, *command):
    if action == "rewrite":
        CASES.write_text("\n".join(answered(command)) + "\n")
    elif wrong := differences(command):
        sys.exit("These are not the known answers:\n" + "\n".join(wrong))
    else:
        print("Every answer is the known one.")


if __name__ == "__main__":
    main(*sys.argv[1:])
