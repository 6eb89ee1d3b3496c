"""What addresses, numbers and emoticons look like, for the tokeniser and for their readings.

Repetitions that can fail are bounded, so that trying a pattern at every token stays linear.
"""

_DOMAINS = "com|org|net|edu|gov|info|eu|io|it|es|de|at|ch|fr|uk|cz|cl|ar|mx"

URL = (
    r"(?:(?i:https?|ftp)://|www\.)(?:[\w\-.~:/?#@!$&'*+,;=%]|\([\w\-.,%]{0,200}\))*"
    r"(?:[\w/=]|\([\w\-.,%]{0,200}\))"
    rf"|(?:[\w-]{{2,63}}\.){{1,4}}(?:{_DOMAINS})\b(?:/[\w\-.~/?#&=%]*[\w/]|/)?"
)
EMAIL = r"\w[\w.+-]{0,63}@[\w-]{1,63}(?:\.[\w-]{1,63}){1,8}"
HANDLE = r"[@#]\w[\w\u0300]*"
EMOTICON = r"[:;=]['\-]?(?:\)+|\(+|[DPp]+(?!\w))|<3+(?!\w)|\^_*\^"
NUMBER = r"\d+(?:[.,:/'\-\u2013]\d+)*"
