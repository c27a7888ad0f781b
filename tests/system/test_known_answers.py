"""Within one version, a seed's bytes never change."""

import re
import sys

from harness import READONCE, ROOT, run

sys.path.insert(0, str(ROOT / "tests/known_answers"))
import answers  # noqa: E402


def test_every_answer_is_the_known_one():
    assert answers.differences([READONCE]) == []


def test_every_model_and_method_has_one():
    cases = [line.split()[2:] for line in answers.CASES.read_text().split("\n")
             if line and not line.startswith("#")]
    for model in re.findall(r"^(\S+)  ", run("models").stdout, re.M):
        own = [case for case in cases if case[0] == model]
        assert own, model
        methods = re.search(r"--method NAME.*: (.*)",
                            run(["sample", model, "--help"]).stdout)
        # The first is taken by default for some case, which need not name it.
        for method in methods.group(1).split(" or ")[1:]:
            assert any(method in case for case in own), (model, method)


def test_another_seed_would_be_noticed():
    reseeded = ["bash", "-c", 'exec "$0" "${@/seed:1/seed:2}"', READONCE]
    first = next(line for line in answers.answered(reseeded)
                 if not line.startswith("#"))
    assert first not in answers.CASES.read_text()
