"""Installs the build, and uses it from outside the tree."""

import pathlib
import re

from harness import BUILD, ROOT, call, expect_the_walks_mean, install


def block(page, language):
    text = (ROOT / "docs" / page).read_text()
    return re.search(rf"```{language}\n(.*?)```", text, re.S).group(1)


def test_the_documented_model_and_client_build_against_the_package(daemon):
    prefix = install()
    pathlib.Path("walk.cc").write_text(block("custom-model.md", "cpp"))
    client = block("clients.md", "cpp").replace("127.0.0.1:7411",
                                                daemon.address)
    pathlib.Path("client.cc").write_text(
        '#include <iostream>\n#include "client/client.h"\n'
        f"int main() {{ {client} }}")
    pathlib.Path("CMakeLists.txt").write_text(
        block("custom-model.md", "cmake") + "add_executable(client client.cc)"
        "\ntarget_link_libraries(client readonce::client)")
    call("cmake", "-B", "out", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", "out")
    expect_the_walks_mean("out/walk")
    assert len(call("out/client").splitlines()) == 100


def test_completion_offers_models_and_their_flags():
    def complete(*typed):
        return call("bash", "-c", 'source "$0"; COMP_WORDS=("$@"); '
                    'COMP_CWORD=$(($# - 1)); _readonce "$1" "${@: -1}" '
                    '"${@: -2:1}"; echo "${COMPREPLY[@]}"',
                    ROOT / "deploy/completion/readonce.bash",
                    BUILD / "bin/readonce", *typed).split()

    assert complete("sample", "loz") == ["lozenge"]
    assert complete("sample", "strauss", "--ga") == ["--gamma"]


def test_the_man_pages_name_every_option():
    pages = "".join(page.read_text().replace("\\-", "-")
                    for page in (ROOT / "deploy/man").iterdir())
    for command in (["readonced"], ["readonce", "sample"],
                    ["readonce", "estimate"], ["readonce", "check"]):
        text = call(BUILD / "bin" / command[0], *command[1:], "--help")
        for option in set(re.findall(r"--[a-z-]+", text)):
            assert option in pages or option in ("--help", "--version")
