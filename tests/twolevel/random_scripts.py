"""Random expressions and scripts over a few symbols, for comparing with foma and HFST."""

LETTERS = ["a", "b", "c", '"+T"']
ARROWS = ["->", "->", "->", "(->)", "<-", "(<-)", "@->", "@>", "->@", "<->", "(@->)", "<-@", "<@"]
SIDES = ["||", "||", "||", "//", "\\\\", "\\/"]


def language(rng, depth, names=()):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice([*LETTERS, "a", "b", "{ab}", "?", "0", *names])
    form = rng.choice(
        "{} {}, {} {}, [{} | {}], [{} | {}], ({}), [{}]*, [{}]+, [{}]^2, [{}]^{{1,2}}, [{}]^<3, "
        "[{}]^>1, [{}].r, [{} - {}], [{} & {}], ~[{}], $[{}], \\[{}], $.[{}], $?[{}], [[{}]/[{}]], "
        "[{} < {}], [{} > {}], [{} <> {}], [[{}] /// [{}]], [[{}] \\\\\\ [{}]], [[{}] ./. [{}]], "
        "[[{}] /\\/ [{}]], `[{}, a,c]".replace("}, a,", "},a,").split(", ")
    )
    return form.format(*(language(rng, depth - 1, names) for _ in range(2)))


def rule(rng, arrows=ARROWS, mixed=True):
    def match():
        return rng.choice(
            [*LETTERS, "a", "b", "{ab}", "a+", "[a | b]", "[a | {ab}]", "{aa}", "\\a"]
        )

    def output():
        return rng.choice(["a", "b", "c", "0", "{ca}", "{ac}", "[b | c]", "d", '"+T"'])

    def side():
        return rng.choice(["", "", "", "a", "b", "c", ".#.", "[a | .#.]", "b*", "?", "\\b", "?* c"])

    def mapping():
        arrow = rng.choice(arrows) if mixed and rng.random() < 0.3 else usual
        if "<" in arrow:
            return f"{output() if arrow != '<->' else match()} {arrow} {match()}"
        if rng.random() < 0.12 and "@" not in arrow:
            return f"{rng.choice(['[..]', '[..]', '[. (a) .]'])} {arrow} {rng.choice('cd')}"
        return f"{match()} {arrow} {output() if rng.random() < 0.85 else 'c ... d'}"

    def several(part, separator, chance):
        return separator.join(part() for _ in range(1 + (rng.random() < chance)))

    def group():
        contexts = several(lambda: f"{side()} _ {side()}", " , ", 0.25)
        return several(mapping, " , ", 0.25) + f" {rng.choice(SIDES)} {contexts}" * (
            rng.random() < 0.7
        )

    usual = rng.choice(arrows)
    return several(group, " ,, ", 0.2)


def relation(rng, depth, names=()):
    if depth == 0 or rng.random() < 0.15:
        simple = ["a:b", "c:0", "0:a", "{ab}:c", "?:a", "b:?", language(rng, 1), *names, *names]
        return rng.choice(simple) if rng.random() < 0.7 else f"[{rule(rng)}]"
    if rng.random() < 0.1:
        return f"[{language(rng, 1)} .x. {language(rng, 1)}]"
    if rng.random() < 0.05:
        return f"[{language(rng, 1)} => {language(rng, 1)} _ , _ {rng.choice(['.#.', 'c', '?'])}]"
    form = rng.choice(
        [
            "{} {}",
            "[{} | {}]",
            "[{} | {}]",
            "({})",
            "[{}]*",
            "[{}].i",
            "[{}].u",
            "[{}].l",
            "[{}].r",
            "[{} .o. {}]",
            "[{} .o. {}]",
            "[{} .o. {}]",
            "[{} .P. {}]",
            "[{} .p. {}]",
            "[{} .O. {}]",
            "[{} - {}]",
        ]
    )
    return form.format(*(relation(rng, depth - 1, names) for _ in range(2)))


def flagged(rng):
    flags = [
        "P.F.x",
        "P.F.y",
        "U.F.x",
        "U.F.y",
        "R.F.x",
        "R.F",
        "D.F.x",
        "D.F",
        "C.F",
        "P.G.x",
        "R.G",
    ]

    def slot():
        return " | ".join(f'{rng.choice(LETTERS)} "@{rng.choice(flags)}@"' for _ in range(3))

    return " ".join(f"[{slot()}]" for _ in range(3))


def script(rng):
    """Definitions, a function, and commands that leave one network on the stack."""
    lines, names = [], []
    for name in ("One", "Two")[: rng.randrange(3)]:
        lines.append(f"def {name} {relation(rng, 1, names)} ;")
        names.append(name)
    if rng.random() < 0.2:
        lines.append("define Wrap(X, Y) [X Y | Y .o. X] ;")
        names.append(f"Wrap({language(rng, 1)}, a:c)")
    if rng.random() < 0.2:
        lines += [
            f"set flag-is-epsilon {rng.choice(['ON', 'OFF'])}",
            f"regex {flagged(rng)} .o. {rule(rng)} ;",
        ]
        return "\n".join([*lines, rng.choice(["eliminate flags", "eliminate flag F", "tfd"]), ""])
    depth = rng.choice([1, 1, 2, 3])
    lines += [f"regex {relation(rng, 2 - depth // 2, names)} ;" for _ in range(depth)]
    if depth > 1:
        lines += rng.choice([[], ["turn stack"], ["rotate"]])
        lines.append(rng.choice(["compose net", "compose", "concatenate net", "union net"]))
    changes = ["invert net", "rev", "upper-side net", "lower-side", "one-plus net", "zero-plus net"]
    changes += ["substitute symbol d for a", "substitute symbol 0 for b", "minimize net"]
    changes += ["substitute defined One for c"] * ("One" in names)
    return "\n".join([*lines, *rng.sample(changes, rng.randrange(2)), ""])
