"""Per-star work on plain numbers: the chain of corrections and the event search. Not public."""
