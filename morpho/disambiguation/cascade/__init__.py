"""The Corpus Taurinense disambiguator: ordered modules of mutually exclusive rule blocks.

See docs/sources.md.
"""

from morpho.disambiguation.cascade.backend import Cascade
from morpho.disambiguation.cascade.engine import RuleSet
from morpho.disambiguation.cascade.parser import parse_rules, read_rules

__all__ = ["Cascade", "RuleSet", "parse_rules", "read_rules"]
