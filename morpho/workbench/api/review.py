"""Reading and correcting the corpus. Sentences and words count from 1."""

from flask import Blueprint, request

from morpho.errors import MorphoError
from morpho.text.conllu.sentence import Sentence
from morpho.workbench.api.arguments import Arguments, Json, workbench
from morpho.workbench.engine import Engine
from morpho.workbench.refusals import Conflict, Question, Stale
from morpho.workbench.review.choices import Choices, is_undecided
from morpho.workbench.review.features import doubt_about
from morpho.workbench.review.jumps import UncertainWord, next_undecided
from morpho.workbench.review.lost import GONE
from morpho.workbench.review.pieces import key_of
from morpho.workbench.review.review import Review, check_word

routes = Blueprint("review", __name__)


@routes.get("/sentences/<int:number>")
def sentence(number: int) -> Json:
    review, engine = workbench().session.review, workbench().engine
    with review.lock:
        found, total = review.corpus.sentence(number), len(review.corpus)
        before, after = (
            review.corpus.sentence(n).text if 1 <= n <= total else None
            for n in (number - 1, number + 1)
        )
        lost = {each.origin.word for each in review.progress.lost.get(number, ())}
        return {
            "sentence": number,
            "sent_id": found.get_comment("sent_id"),
            "key": key_of(found),
            "revision": review.revision(number),
            "reviewed": number in review.progress.reviewed,
            "text": found.text,
            "previous": before,
            "next": after,
            "tokens": [
                {
                    "form": token.form,
                    "words": [int(row.id) for row in token.words],
                    "space_after": token.row.space_after,
                }
                for token in found.tokens
            ],
            "words": [
                _word_object(choices, review.progress.decided[number, word] > 0, word in lost)
                for word, choices in enumerate(_choices(engine, found), 1)
            ],
            "corpus": review.status(),
        }


@routes.post("/sentences/<int:number>/words/<int:word>")
def correct(number: int, word: int) -> Json:
    review, engine, given = workbench().session.review, workbench().engine, Arguments()
    lemma, tag = given.text("lemma"), given.text("tag")
    with review.lock:
        words = _choices(engine, _expected(review, number, given))
        check_word(len(words), number, word)
        choices = words[word - 1]
        reading = choices.reading_for(lemma, tag)
        if reading not in (choices.chosen, *choices.offered) and not given.flag("confirm", True):
            known = [*engine.tags, *(each.tag for each in choices.offered)]
            if doubt := doubt_about(reading.tag, known, review.corpus.pieces):
                raise Question(doubt)
        review.edit(number, {word: choices.cells(reading)})
        review.move(number, word)
    review.save_soon()
    return sentence(number)


@routes.post("/sentences/<int:number>/reviewed")
def mark(number: int) -> Json:
    """To mark a sentence accepts what is proposed for its undecided words."""
    review, engine, given = workbench().session.review, workbench().engine, Arguments()
    reviewed = given.flag("reviewed", True)
    with review.lock:
        cells = {}
        for word, choices in enumerate(_choices(engine, _expected(review, number, given)), 1):
            if reviewed and is_undecided(choices.row, engine.column):
                reading = choices.chosen or next(iter(choices.offered), None)
                if reading is None:
                    raise Conflict(f"word {word}, {choices.row.form}, needs a reading first")
                cells[word] = choices.cells(reading)
        review.edit(number, cells, reviewed)
    review.save_soon()
    return sentence(number)


@routes.post("/undo")
def undo() -> Json:
    review = workbench().session.review
    try:
        with review.lock:
            _check_last_edit(review)
            number, word = review.undo()
            review.move(number, word)
    finally:
        review.save_soon()
    return sentence(number)


@routes.get("/lost")
def lost_corrections() -> Json:
    review = workbench().session.review
    with review.lock:
        listed = []
        for number, losses in review.progress.lost.items():
            rows = review.corpus.sentence(number).words if number != GONE and losses else []
            listed += [
                {
                    "id": lost.id,
                    "sentence": lost.origin.sentence,
                    "word": lost.origin.word,
                    "form": rows[lost.origin.word - 1].form if rows else None,
                    "mine": lost.mine._asdict(),
                    "present": lost.present and lost.present._asdict(),
                    "reverted": lost.reverted,
                }
                for lost in losses
            ]
        return {"lost": listed}


@routes.post("/lost/restore")
def restore() -> Json:
    review = workbench().session.review
    try:
        review.restore(Arguments().texts("ids"))
    finally:
        review.save_soon()
    return review.status()


@routes.post("/lost/drop")
def drop() -> Json:
    review = workbench().session.review
    review.drop(Arguments().texts("ids"))
    return review.status()


@routes.post("/place")
def place() -> Json:
    review, given = workbench().session.review, Arguments()
    review.move(given.number("sentence"), given.number("word", 1))
    return review.status()


@routes.get("/next")
def next_word() -> Json:
    session, engine, given = workbench().session, workbench().engine, Arguments()
    number, word = given.number("sentence", 1), given.number("word", 0)
    session.review.corpus.sentence(number)
    match given.text("kind"):
        case "undecided":
            found = next_undecided(session.review, engine.column, number, word)
            return {"next": found and {"sentence": found[0], "word": found[1]}}
        case "uncertain":
            after = (
                UncertainWord(given.fraction("certainty"), number, word)
                if "certainty" in given
                else None
            )
            uncertain = session.ranking.least_certain(engine, number, after)
            return {"next": uncertain and uncertain._asdict()}
    raise MorphoError("kind must be undecided or uncertain")


@routes.post("/save")
def save() -> Json:
    review = workbench().session.review
    review.save()
    return review.status()


@routes.post("/reload")
def reload() -> Json:
    review = workbench().session.review
    review.reload()
    return review.status()


@routes.post("/retrain")
def retrain() -> Json:
    return workbench().retrain()


def _expected(review: Review, number: int, given: Arguments) -> Sentence:
    found = review.corpus.sentence(number)
    if "key" in given and given.text("key") != key_of(found):
        message = f"sentence {number} is now another sentence; read it again"
        raise Stale(message, current=sentence(number))
    if "revision" in given and given.text("revision") != review.revision(number):
        raise Stale(f"sentence {number} has changed since it was read", current=sentence(number))
    return found


def _check_last_edit(review: Review) -> None:
    # The releases never read this route's body, so whatever is not a JSON object still passes.
    if not isinstance(request.get_json(silent=True), dict):
        return
    given, progress = Arguments(), review.progress
    last = progress.standing.get(progress.last_edit)
    if last and given.number("last_edit", progress.last_edit) != progress.last_edit:
        raise Stale(
            f"the last edit is now number {progress.last_edit}, so nothing was undone",
            current=sentence(last.sentence) if last.sentence != GONE else None,
            word=last.changes[0].word if last.changes else 1,
            last_edit=progress.last_edit,
        )


def _choices(engine: Engine, sentence: Sentence) -> list[Choices]:
    tokens = engine.tag_sentences([sentence])[0]
    return [Choices(*pair, engine.column) for pair in zip(sentence.words, tokens, strict=True)]


def _word_object(choices: Choices, decided: bool, lost: bool) -> Json:
    chosen, scores = choices.chosen, choices.token.scores
    readings = [
        {
            "lemma": reading.lemma,
            "tag": reading.tag,
            "pos": reading.pos,
            "source": reading.source,
            "score": round(scores[reading], 4) if reading in scores else None,
            "chosen": reading == chosen,
        }
        for reading in dict.fromkeys(filter(None, (*choices.offered, chosen)))
    ]
    return {
        "word": int(choices.row.id),
        "form": choices.row.form,
        "undecided": is_undecided(choices.row, choices.column),
        "checked": decided and not lost,
        "lost": lost,
        "certainty": choices.certainty,
        "readings": readings,
    }
