"""The five papers as data.

Each module has ``model``, ``initial`` (starting values), ``citation`` and, where the paper
normalises, ``proportions``.
"""

#: The modules' names, in the order of the chapters.
CHAPTERS = ("treatment", "two_sex", "campaign", "immigration", "condoms")
