"""`input<TAB>result<TAB>weight` per result, then an empty line, as hfst-lookup writes."""

from morpho.text.formats import xerox
from morpho.text.formats._writers import Xerox

KERNEL = Xerox(weights=True)
render_span = xerox.render_span
