"""Text in and out: the tokeniser, CoNLL-U, the stream formats and coverage."""
