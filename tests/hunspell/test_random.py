"""Random dictionaries over a few letters, where rules and options collide far more than in real
ones. Hunspell's library says what is right.

They keep clear of three faults of that library: a prefix's condition may reach one letter past
the stem, a COMPOUNDRULE may miss a match that needs backtracking, and COMPLEXPREFIXES
gives some stems backwards.
"""

import random

import pytest

import morpho

AFFIX_OPTIONS = {"NEEDAFFIX": "n", "CIRCUMFIX": "x", "FORBIDDENWORD": "f", "KEEPCASE": "k"}
COMPOUND_OPTIONS = {
    "COMPOUNDFLAG": "c",
    "COMPOUNDBEGIN": "b",
    "COMPOUNDMIDDLE": "m",
    "COMPOUNDEND": "e",
    "COMPOUNDPERMITFLAG": "p",
    "COMPOUNDFORBIDFLAG": "q",
    "ONLYINCOMPOUND": "o",
    "FORCEUCASE": "u",
}
CHECKS = [
    "CHECKCOMPOUNDDUP",
    "CHECKCOMPOUNDCASE",
    "CHECKCOMPOUNDTRIPLE",
    "SIMPLIFIEDTRIPLE",
    "COMPOUNDMORESUFFIXES",
    "COMPOUNDWORDMAX 3",
    "CHECKCOMPOUNDREP; REP 1; REP a t",
    "CHECKCOMPOUNDPATTERN 2; CHECKCOMPOUNDPATTERN a t; CHECKCOMPOUNDPATTERN s/S é/T",
]
MARKS = [("", "", ""), ("*", "", ""), ("", "*", ""), ("?", "", ""), ("", "?", ""), ("", "", "*")]


class Dice(random.Random):
    def text(self, least, most):
        return "".join(self.choices("aatsé", k=self.randint(least, most)))

    def some(self, items, share):
        return [item for item in items if self.random() < share]

    def dictionary(self, kind):
        """The lines of the two files, and words that may or may not be right."""
        options = self.some(AFFIX_OPTIONS.items(), 0.5)
        lines = self.some(["FULLSTRIP", "COMPLEXPREFIXES"], 0.2)
        common = ""
        if kind != "affixes":
            lines += [f"COMPOUNDMIN {self.randint(1, 2)}", *self.some(CHECKS, 0.2)]
        if kind == "flags":
            options += self.some(COMPOUND_OPTIONS.items(), 0.6)
            common = "cbme"
        if kind == "rules":
            common = "123"
            steps = (flag + mark for flag, mark in zip(common, self.choice(MARKS), strict=True))
            lines += ["COMPOUNDRULE 1", f"COMPOUNDRULE {''.join(steps)}"]
        lines += [f"{name} {flag}" for name, flag in options]
        rare = [flag for _, flag in options]
        added = {"PFX": [""], "SFX": [""]}
        for flag, side in zip("PQSTU", ["PFX"] * 2 + ["SFX"] * 3, strict=True):
            lines.append(f"{side} {flag} {self.choice('YYYN')} 2")
            for _ in range(2):
                strip = self.text(0, 1) * (self.random() < 0.4)
                added[side].append(text := self.text(0, 2))
                flags = "".join(self.some([*"PQSTU", *rare], 0.15))
                condition = strip or self.choice([".", ".", ".", "[at]", "[^s]", "[aé].", ".[^t]"])
                affix = f"{text or 0}/{flags}".rstrip("/")
                lines.append(f"{side} {flag} {strip or 0} {affix} {condition}")
        stems = [self.choice([str] * 6 + [str.title])(self.text(1, 3)) for _ in range(8)]
        entries = [
            f"{stem}/{''.join(self.some('PQSTU' + common, 0.45) + self.some(rare, 0.1))}"
            for stem in stems
        ]

        def form():
            stem = self.choice(stems)
            stem = self.choice([stem] * 4 + [stem[1:], stem[:-1]])
            before, after = (self.some(self.choices(added[s], k=2), 0.35) for s in ("PFX", "SFX"))
            return "".join([*before, stem, *after])

        counts = [1] if kind == "affixes" else [1, 2, 2, 3]
        words = ["".join(form() for _ in range(self.choice(counts))) for _ in range(400)]
        words += [self.choice([str.title, str.upper])(word) for word in words[:80]]
        entries = [entry.rstrip("/") for entry in entries]
        return ";".join(lines), ";".join(entries), sorted(filter(None, set(words)))


@pytest.mark.parametrize("kind", ["affixes", "flags", "rules"])
def test_words_are_judged_and_stemmed_as_by_hunspell(kind, pair, hunspell):
    accepted = 0
    for seed in range(60):
        affixes, entries, words = Dice(seed).dictionary(kind)
        path = pair(affixes, entries)
        model, peer = morpho.compile(path), hunspell(path)
        has_stems = kind == "affixes" and "COMPLEXPREFIXES" not in affixes
        for word, readings in zip(words, model.analyse_many(words, guess=False), strict=True):
            assert bool(readings) == peer.accepts(word), (word, affixes, entries)
            accepted += bool(readings)
            if has_stems and readings and (stems := set(peer.stems(word))):
                assert {each.lemma for each in readings} == stems, (word, affixes, entries)
    assert accepted > 1000
