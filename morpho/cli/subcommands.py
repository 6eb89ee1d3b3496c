"""The parser of a subcommand."""

import argparse
from typing import Any


class SubcommandParser(argparse.ArgumentParser):
    """Lets operands stand on both sides of an option, which a plain subparser does not."""

    _mixing = False

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        parsed, left_over = super().parse_known_args(args, namespace)
        if not left_over or self._mixing:
            return parsed, left_over
        self._mixing = True
        try:
            return self.parse_known_intermixed_args(args, namespace)
        finally:
            self._mixing = False
