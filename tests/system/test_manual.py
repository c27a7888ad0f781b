"""The manual's links lead somewhere, and its tutorial works as it stands."""

import os
import pathlib
import re

import numpy as np

from harness import BUILD, PATIENCE, ROOT, call

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def anchors(page):
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", page.read_text(), re.M)}


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        prose = re.sub(r"```.*?```", "", page.read_text(), flags=re.S)
        for link in re.findall(r"\]\(([^)\s]+)\)", prose):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists(), (page, link)
            assert not anchor or anchor in anchors(target), (page, link)
    for page in PAGES[1:]:
        assert f"(docs/{page.name})" in PAGES[0].read_text()


def test_the_tutorial():
    text = (ROOT / "docs/tutorial.md").read_text()
    script = "".join(re.findall(r"```sh\n(.*?)```", text, re.S))
    printed = call(
        "bash", "-ec", f"trap 'kill $! 2>/dev/null || true' EXIT\n{script}",
        env=dict(os.environ, PATH=f"{BUILD / 'bin'}:{os.environ['PATH']}"),
        timeout=2 * PATIENCE)
    assert "index,sleep,mood,worry" in printed and "exit status 5" in printed
    assert pathlib.Path("plots.pdf").read_bytes().startswith(b"%PDF")
    assert len(set(np.load("forests.npy")[:, 0])) == 100
