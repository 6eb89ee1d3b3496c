"""Count the words that a tokenisation shares with the gold one, as the CoNLL 2018 task did.

Tokens match if they cover the same characters. Where either side has a multiword token, the
words of the stretch match by their longest common subsequence, in any letter case.
"""

from collections.abc import Iterator, Sequence

# A token's form, and the forms of its words.
SplitToken = tuple[str, Sequence[str]]


def stretches(
    gold: Sequence[SplitToken], ours: Sequence[SplitToken]
) -> Iterator[tuple[Sequence[SplitToken], Sequence[SplitToken]]]:
    """The shortest runs of tokens of each side that cover the same characters."""
    i = j = gold_start = our_start = lead = 0
    while i < len(gold) or j < len(ours):
        if j == len(ours) or (lead <= 0 and i < len(gold)):
            lead += len("".join(gold[i][0].split()))
            i += 1
        else:
            lead -= len("".join(ours[j][0].split()))
            j += 1
        if lead == 0 or (i == len(gold) and j == len(ours)):
            yield gold[gold_start:i], ours[our_start:j]
            gold_start, our_start = i, j


def matching_words(gold: Sequence[SplitToken], ours: Sequence[SplitToken]) -> int:
    """How many words match within one stretch."""
    if all(len(words) == 1 for _, words in (*gold, *ours)):
        return int(len(gold) == len(ours) == 1)
    theirs = [word.lower() for word in words_of(gold)]
    best = [0] * (len(theirs) + 1)
    for word in map(str.lower, words_of(ours)):
        before = best[:]
        for k, other in enumerate(theirs):
            best[k + 1] = before[k] + 1 if word == other else max(best[k], before[k + 1])
    return best[-1]


def words_of(tokens: Sequence[SplitToken]) -> list[str]:
    return [word for _, words in tokens for word in words]
