"""The names of a dictionary's sections in a model, and the version of their format."""

OPTIONS, SUGGESTIONS = "hunspell", "hunspell.suggestions"
AFFIXES, STEMS = "hunspell.affixes", "hunspell.stems"
# What `--user` adds. A saved model never has it.
USER_STEMS = "hunspell.user"
VERSION = 1
