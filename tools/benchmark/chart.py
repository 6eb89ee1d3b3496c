"""Draws the ratios of a benchmark run: `python -m tools.benchmark.chart RUN.json OUT.svg`."""

import json
import math
import sys
from html import escape
from pathlib import Path

_WIDTH, _LABELS, _BARS, _ROW, _TOP = 900, 560, 285, 22, 50
_TICKS = (1, 2, 5, 10, 20, 50, 100)


def draw(rows: list[tuple[str, float]]) -> str:
    """Bars of (label, ratio) on a logarithmic scale that starts at the peer's speed."""
    most = max(2, *(ratio for _, ratio in rows))
    bottom = _TOP + _ROW * len(rows)

    def x(ratio: float) -> int:
        return round(_LABELS + _BARS * math.log(max(ratio, 1)) / math.log(most))

    parts = [
        f'<rect width="{_WIDTH}" height="{bottom + 12}" fill="white"/>',
        '<text x="10" y="20" font-weight="bold">'
        "Times faster than the peer: default flags, fresh input, start-up included</text>",
    ]
    for tick in (tick for tick in _TICKS if tick <= most):
        parts.append(f'<path d="M{x(tick)} {_TOP - 4}V{bottom}" stroke="#ddd"/>')
        parts.append(f'<text x="{x(tick)}" y="{_TOP - 9}" text-anchor="middle">{tick}×</text>')
    for index, (label, ratio) in enumerate(rows):
        y = _TOP + _ROW * index
        parts += [
            f'<text x="{_LABELS - 8}" y="{y + 14}" text-anchor="end">{escape(label)}</text>',
            f'<rect x="{_LABELS}" y="{y + 2}" width="{x(ratio) - _LABELS}" height="16" '
            'fill="#6ba3d6"/>',
            f'<text x="{x(ratio) + 6}" y="{y + 14}">{ratio:.1f}×</text>',
        ]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {bottom + 12}" '
        'font-family="sans-serif" font-size="13" fill="#222">\n' + "\n".join(parts) + "\n</svg>\n"
    )


def main() -> None:
    source, target = map(Path, sys.argv[1:])
    rows = [
        (
            f"{row['work']} · {row['peer'].rsplit(' ', 2)[0]}".replace("`", ""),
            row["ratio"],
        )
        for row in json.loads(source.read_text())
        if row["ratio"]
    ]
    target.write_text(draw(rows), "utf-8")


if __name__ == "__main__":
    main()
