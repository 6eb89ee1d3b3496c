"""Small random lexd grammars, dictionaries and texts."""

LEXICONS = {"A": 1, "B": 1, "C": 2, "D": 2, "E": 1}
ALPHABET = "abcABC'"


def lexd(rng):
    def text():
        symbols = ["a", "b", "c", "<n>", "{A}", "e\u0301", "\\:", "\\ b"]
        return "".join(rng.choices(symbols, k=rng.randint(1, 2)))

    def segment():
        written = rng.choice([text(), f"{text()}:{text()}", f"{text()}:", f":{text()}"])
        return written + rng.choice(["", "", "[x]", "[y]", "[x,y]"])

    def regex(depth):
        def item():
            if depth and rng.random() < 0.4:
                return f"({regex(depth - 1)}){rng.choice(['', '?', '*', '+'])}"
            return rng.choice(["a", "b", "[a-c]", "(a:<n>)", "([ab]:c)"])

        options = range(rng.randint(1, 2))
        return "|".join("".join(item() for _ in range(rng.randint(1, 2))) for _ in options)

    def token(patterns, depth):
        kind = rng.random()
        tags = rng.choice([*[""] * 12, "[x]", "[y]", "[-z]", "[|[x,y]]", "[^[x,y]]"])
        if kind < 0.12:
            written = f"[{segment()}]"
        elif kind < 0.25 and depth:
            written = f"({line(patterns, depth - 1)}){tags}"
        elif kind < 0.45 and patterns:
            written = rng.choice(patterns) + tags
        elif kind < 0.5:
            written = "R"
        elif kind < 0.55:
            written = rng.choice(["O?(1)", ":O?(1)", "O?(1):"])
        else:
            name = rng.choice(list(LEXICONS))
            name += f"({rng.randint(1, 2)})" * (LEXICONS[name] > 1)
            written = rng.choice([name, name, f"{name}:", f":{name}"]) + tags
        return written + rng.choice([*[""] * 9, "?", "?", "*", "+"])

    def line(patterns, depth):
        signs = sorted(rng.choices([" ", " ", " ", " ", "|", " < ", " > "], k=rng.randint(0, 3)))
        sieves = iter(sorted(sign for sign in signs if sign.strip() in ("<", ">")))
        rng.shuffle(signs)
        signs = [next(sieves) if sign.strip() in ("<", ">") else sign for sign in signs]
        return token(patterns, depth) + "".join(sign + token(patterns, depth) for sign in signs)

    lines = []
    for heading, patterns in (("PATTERN P", []), ("PATTERN Q", ["P"]), ("PATTERNS", ["P", "Q"])):
        lines += [heading, *(line(patterns, 1) for _ in range(rng.randint(1, 2)))]
    for name, width in {**LEXICONS, "O": 1}.items():
        if name != "E":
            lines.append(f"LEXICON {name}({width}){rng.choice(['', '', '[x]'])}")
            lines += (" ".join(segment() for _ in range(width)) for _ in range(rng.randint(1, 3)))
    return "\n".join([*lines, "ALIAS A E", "LEXICON R", f"/{regex(2)}/", segment(), ""])


def dix(rng):
    def letters(least=0):
        return "".join(rng.choices([*"aabbcA'-", "a<b/>b"], k=rng.randint(least, 2)))

    def analysis():
        tags = [f'<s n="{tag}"/>' for tag in ("n", "v", "pl", "compound-only-L", "compound-R")]
        parts = [*tags, *tags, "a", "c", "<j/>", "<g><b/>c</g>"]
        return "".join(rng.choices(parts, k=rng.randint(0, 2)))

    def piece(paradigms):
        return rng.choice(
            [
                f"<i>{letters()}</i>",
                f"<p><l>{letters()}</l><r>{analysis()}</r></p>",
                f"<p><l>{letters()}</l><r>{analysis()}</r></p>",
                f"<re>{rng.choice(['[0-9]+', '(b|1)?2', '[a-b]1*', '2(,[12])*'])}</re>",
                *(f'<par n="p{number}"/>' for number in range(paradigms)),
            ]
        )

    def entries(paradigms, stem, count):
        for _ in range(count):
            marks = [*[""] * 8, 'r="LR"', 'r="RL"', 'i="yes"', 'v="x"', 'v="y z"', 'alt="x"']
            mark = rng.choice([*marks, 'vl="x"', 'vr="x"'])
            pieces = "".join(piece(paradigms) for _ in range(rng.randint(1, 2)))
            yield f"<e {mark}>{f'<i>{letters(1)}</i>' * stem}{pieces}</e>"

    lines = [f"<dictionary><alphabet>{ALPHABET}</alphabet><sdefs>"]
    lines += [f'<sdef n="{tag}"/>' for tag in ("n", "v", "pl", "compound-only-L", "compound-R")]
    lines.append("</sdefs><pardefs>")
    for number in range(3):
        plain = f"<e><p><l>{letters()}</l><r>{analysis()}</r></p></e>"
        lines += [f'<pardef n="p{number}">', plain, *entries(number, False, 2), "</pardef>"]
    lines.append("</pardefs>")
    for kind, count in (("standard", 12), ("inconditional", 1), ("postblank", 1), ("preblank", 1)):
        plain = f"<e><i>{letters(1)}-</i></e>"
        lines += [f'<section id="s" type="{kind}">', plain, *entries(3, True, count), "</section>"]
    return "\n".join([*lines, "</dictionary>\n"])


def stream(rng, lines=60):
    pieces = [*"aaaabbbbcA'-12,B    ", "[<b>]", "[[t:i:1]]", "\\/", "\u00ad", "’", "é"]
    return "".join("".join(rng.choices(pieces, k=20)) + "\n" for _ in range(lines))
