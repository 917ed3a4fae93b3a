"""The closed classes of English words, each listed once."""

from nlu.text.tokens import word_set

LISTING = word_set(", and or nor & / plus")
PREPOSITIONS = word_set("of on for from in at to with")
ARTICLES = word_set("the a an our their its")
QUANTIFIERS = word_set("all both any each every no")
EVERYONE = word_set("everyone everybody anyone anybody nobody noone whoever none")
EVERYTHING = word_set("everything everywhere anything anywhere nothing nowhere")
POINTING = word_set("these those them")
RELATIVES = word_set("who whose which that where")
DENIALS = word_set("not no never none nothing nobody")
CONDITIONS = word_set("if when whenever once provided providing unless")
