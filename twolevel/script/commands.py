"""The table of commands. Their spellings are those of foma, and a few more of hfst-xfst."""

from collections.abc import Callable

from twolevel.calculus import properties
from twolevel.calculus.evaluation import Evaluator
from twolevel.calculus.machine import Calculus
from twolevel.diagnostics import Warn
from twolevel.script import building as build
from twolevel.script import printing as show
from twolevel.script.building import combining, reading, refused, unary
from twolevel.script.files import Files, Folder
from twolevel.script.interpreter import Interpreter
from twolevel.script.printing import applying, printing, testing, words
from twolevel.script.statements import Command, Takes


def _plain(spellings: str, run: build.Run, summary: str) -> Command:
    return Command(spellings, Takes.NOTHING, run, summary)


def _words(spellings: str, run: build.Run, summary: str, operand: str = "") -> Command:
    return Command(spellings, Takes.WORDS, run, summary, operand)


def _print(
    spellings: str, lines: show.Lines, summary: str, operand: str = "", nets: int = 1
) -> Command:
    return _words(f"pr|int? {spellings}", printing(lines, nets), summary, operand)


def _file(spellings: str, run: build.Run, summary: str) -> Command:
    return _words(spellings, run, summary, "FILE")


def _apply(spellings: str, answer: show.Lines, summary: str) -> Command:
    return Command(spellings, Takes.STRINGS, printing(applying(answer)), summary, "STRING")


def _test(spellings: str, test: Callable[..., object], summary: str, nets: int = 1) -> Command:
    return _plain(f"test {spellings}", testing(test, nets), summary)


def _top_two(spellings: str, operator: str, summary: str) -> Command:
    return _plain(spellings, combining(operator, whole=False), summary)


def _built_in(spellings: str, name: str, summary: str) -> Command:
    return _plain(spellings, unary("built_in", name), summary)


COMMANDS = [
    Command(
        "re|gex, re|ad re|gex",
        Takes.EXPRESSION,
        build.regex,
        "put a network on the stack",
        "EXPRESSION;",
    ),
    Command(
        "de|fine",
        Takes.DEFINITION,
        build.define,
        "name a network, or else the top one",
        "NAME [EXPRESSION];",
    ),
    _words("und|efine", build.undefine, "forget a name", "NAME"),
    _words("pu|sh def|ined?", build.push, "put a defined network on the stack", "NAME"),
    _file("sou|rce", build.source, "run another script"),
    _file("re|ad? lexc", build.read_lexc, "compile a lexicon"),
    _file("re|ad? text, rt", reading("text"), "compile a list with a word on each line"),
    _file("re|ad? spaced-text, rs", reading("spaced"), "the same, with spaces between symbols"),
    _file("re|ad? att, ratt", reading("att"), "read AT&T text"),
    _file("re|ad? prol|og, rpl", reading("prolog"), "read Prolog facts"),
    _file("re|ad cmatrix", build.read_cmatrix, "give the top network costs for `apply med`"),
    _file("load stack?", reading("foma"), "put saved networks on the stack"),
    _file("load defined, loadd", build.load_defined, "restore saved definitions"),
    _file("save stack?, ss", build.save_stack, "save the stack in foma's format"),
    _file("save defined, saved", build.save_defined, "save all definitions in foma's format"),
    _file("wr|ite att, watt", printing(show.att, form="att"), "write AT&T text"),
    _file("wr|ite prolog, wpl", printing(show.prolog, form="prolog"), "write Prolog facts"),
    _plain("po|p st|ack?", build.pop, "remove the top network"),
    _plain("clear st|ack?", build.clear, "empty the stack"),
    _plain("tu|rn st|ack?", build.reorder(turning=True), "turn the stack upside down"),
    _plain("rot|ate st|ack?", build.reorder(turning=False), "put the top network at the bottom"),
    _words("na|me ne|t?", build.name_net, "name the top network", "NAME"),
    _plain("compo|se ne|t?", combining("composition"), "compose the stack, from the top down"),
    _plain("conc|atenate ne|t?", combining("concatenation"), "concatenate the stack"),
    _plain("uni|on ne|t?, disjunct ne|t?", combining("union"), "unite the stack"),
    _plain("intersect ne|t?, conjunct ne|t?", combining("intersection"), "intersect the stack"),
    _plain("shu|ffle ne|t?", combining("shuffle"), "shuffle the stack's strings together"),
    _top_two("cross|product ne|t?", "cross", "pair the top two languages"),
    _top_two("igno|re ne|t?", "ignoring", "the top one, with the next put in"),
    _top_two("minus ne|t?, subtract", "difference", "the top one without the next"),
    _plain("inv|ert ne|t?", unary("inverse"), "swap the sides"),
    _plain("rev|erse ne|t?", unary("reverse"), "reverse the strings"),
    _plain("neg|ate ne|t?", unary("complement"), "take the complement"),
    _plain("upper-side n|et?", unary("upper"), "keep the upper side"),
    _plain("lower-side n|et?", unary("lower"), "keep the lower side"),
    _plain("ze|ro-plus ne|t?", unary("repetition", (0, None)), "repeat any number of times"),
    _plain("on|e-plus ne|t?", unary("repetition", (1, None)), "repeat at least once"),
    _plain("sigma net", unary("sigma_net"), "the symbols of the alphabet, as a network"),
    _plain("label net", unary("label_net"), "the pairs on the arcs, as a network"),
    _plain("comp|act sig|ma", unary("compacted"), "forget the letters that `?` covers"),
    _built_in("close si|gma?", "_close", "remove the arcs for other symbols"),
    _built_in("letter machine", "_lm", "spell out symbols of several characters"),
    _built_in("extract ambiguous, examb", "_ambpart", "keep the inputs with several paths"),
    _built_in("extract unambiguous, exunamb", "_unambpart", "keep the inputs with one path"),
    _built_in("ambiguous upper?", "_ambdom", "the inputs with several paths, as a language"),
    _plain("eliminate flags", unary("without_flags"), "obey all flags, and remove them"),
    _words("eliminate flag", build.eliminate_flag, "the same for one feature", "FEATURE"),
    _plain("twosided flag-diacritics, tfd", unary("two_sided"), "put each flag on both sides"),
    _words("sub|stitute sym|bol", build.substitute_symbol, "change a symbol", "NEW for OLD"),
    _words(
        "sub|stitute def|ined",
        build.substitute_defined,
        "put a network in for a symbol",
        "NAME for OLD",
    ),
    _plain(
        "min|imize ne|t?, minimise ne|t?, det|erminize ne|t?, determinise ne|t?, pru|ne ne|t?, "
        "compl|ete ne|t?, so|rt ne|t?, so|rt in|put, so|rt out|put, epsilon-remove ne|t?, "
        "cleanup ne|t?, lookup-optimize, lookup-optimise, remove-optimization, remove-optimisation",
        build.unchanged,
        "no change, like determinize, prune, sort and complete",
    ),
    _apply("apply? down", show.results(False), "what an upper string gives"),
    _apply("apply? up", show.results(True), "what gives a lower string"),
    _apply("apply? med", show.near_matches, "the nearest upper strings"),
    _print("words", words(None), "list the paths, shortest first", "[N]"),
    _print("upp|er-words", words(0), "list the upper strings", "[N]"),
    _print("low|er-words", words(1), "list the lower strings", "[N]"),
    _print("pairs", words(None, columns=True), "list both strings of each path", "[N]"),
    _print("random-words", words(None, random=True), "sample the paths", "[N]"),
    _print("random-upper", words(0, random=True), "sample the upper strings", "[N]"),
    _print("random-lower", words(1, random=True), "sample the lower strings", "[N]"),
    _print("random-pairs", words(None, random=True, columns=True), "sample both strings", "[N]"),
    _print(
        "shortest-string, pss",
        show.shortest(length=False),
        "the shortest string of each side",
        nets=0,
    ),
    _print("shortest-string-size, psz, psss", show.shortest(length=True), "its length", nets=0),
    _print("net", show.net, "list the states and arcs", "[NAME]", 0),
    _print("dot, wr|ite dot, wdot", show.dot, "draw in Graphviz's language", "[NAME]", 0),
    _print("sig|ma", show.sigma, "list the alphabet", "[NAME]", 0),
    _print("labels", show.labels, "list the pairs on the arcs", "[NAME]", 0),
    _print("siz|e", show.size, "count the states, arcs and paths", "[NAME]", 0),
    _words(
        "pr|int na|me, pname", printing(lambda s, *_: [s.stack[-1].name]), "the top network's name"
    ),
    _words("pr|int def|ined, defined, pdefined", printing(show.defined, 0), "list the definitions"),
    _print("stack", show.stack, "list the stack, from the top down", nets=0),
    _print("stack-siz|e", lambda s, *_: [f"STACK SIZE: {len(s.stack)}"], "count the stack", nets=0),
    _print("cma|trix", show.cmatrix(as_att=False), "the costs for `apply med`, as a table"),
    _file(
        "export cmatrix",
        printing(show.cmatrix(as_att=True), form="cmatrix"),
        "the same as AT&T text",
    ),
    _test("equivalent, equ, te", properties.is_equivalent, "have the top two the same paths?", 2),
    _test(
        "sublanguage, ts", lambda top, other: not top - other, "is the top one within the next?", 2
    ),
    _test("overlap, to", lambda top, other: top & other, "do the top two share a path?", 2),
    _test("null, tnu", lambda machine: not machine, "is it empty?"),
    _test("non-null, tnn", bool, "has it any path?"),
    _test("identity, tid, ti", properties.is_identity, "is each string mapped to itself?"),
    _test("functional, tfu, tf", properties.is_functional, "has each input one output at most?"),
    _test(
        "unambiguous, tunam",
        lambda m: not properties.ambiguous_domain(m),
        "has each input one path at most?",
    ),
    _test("sequential, tseq", properties.is_sequential, "does the input alone choose each arc?"),
    _test(
        "upper-universal, tuu",
        lambda m: properties.is_universal(m.upper()),
        "is every string an input?",
    ),
    _test(
        "lower-universal, tlu",
        lambda m: properties.is_universal(m.lower()),
        "is every string an output?",
    ),
    _words("assert-stack", build.assert_stack, "stop unless the stack is this deep", "N"),
    _words("set", build.set_variable, "set a variable", "VARIABLE VALUE"),
    _words("show v|ariables?", printing(show.variables, 0), "list the variables", "[VARIABLE]"),
    Command("echo", Takes.TEXT, show.echo, "print a line", "TEXT"),
    _words("help, apr|opos", printing(show.help_lines, 0), "list the commands", "[WORD]"),
    _plain("quit, exit, bye, stop, au revoir, hyvästi", build.stop, "end the script or the shell"),
    _plain("view ne|t?", show.view, ""),
    Command("sy|stem", Takes.TEXT, refused("a script may not run other programs"), ""),
    _plain("factorize, fac", refused("foma does not implement it either"), ""),
    _plain("sequentialize, seq", refused("foma does not implement it either"), ""),
    Command(
        "compile-replace", Takes.TEXT, refused("only xfst has it; for copying there is _eq"), ""
    ),
]


def runner(
    files: Files, warn: Warn, show: Callable[[str], None], *, hfst: bool = False
) -> Interpreter:
    """An interpreter that prints and writes."""
    evaluator, folder = Evaluator(Calculus(hfst=hfst), warn), Folder(files, warn, writing=True)
    return Interpreter(COMMANDS, evaluator, folder, warn, show)
