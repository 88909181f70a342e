"""docs/format/odds.md: the probabilities of the tool neural-odds."""
