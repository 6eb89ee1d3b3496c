"""A quick, seeded pass of every fuzzer in tools/fuzz."""

import pytest

from tools.fuzz.harness import fuzz, parts, targets

TARGETS = {f"{part}/{name}": found for part in parts() for name, found in targets(part).items()}


@pytest.mark.parametrize("name", TARGETS)
def test_damaged_input_is_answered_or_refused(name, tmp_path):
    answered = fuzz(TARGETS[name], tmp_path, runs=120)
    assert answered > 0, "every mutant was refused, so the reader was hardly reached"
