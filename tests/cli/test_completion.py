import os
import subprocess
import sys
from pathlib import Path

import pytest

from morpho.cli.main import COMMANDS


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("morpho", "analyse"),
        ("morpho analyze", "--exact"),
        ("morpho analyse -m", "es"),
        ("morpho analyse -m it --format", "xerox"),
        ("morpho dict", "pack"),
        ("morpho dict pack", "--huffman"),
    ],
)
def test_what_may_follow(cli, line, offered):
    assert offered in cli("completion", "--after", line).out.split()


def test_bash_completes_a_word(peer):
    script = (
        'eval "$(morpho completion bash)"; COMP_WORDS=(morpho compile --str); COMP_CWORD=2; '
        '_morpho; echo "${COMPREPLY[@]}"'
    )
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        [peer("bash"), "-c", script],
        env=os.environ | {"PATH": path},
        capture_output=True,
        check=True,
    )
    assert done.stdout == b"--strict\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help(cli, command):
    out, _, status = cli(command, "--help")
    assert status == 0 and out.startswith(f"usage: morpho {command}")
