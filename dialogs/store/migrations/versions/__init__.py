"""One file for each revision, named NNNN_what.py. A released one is never edited."""
