"""What the one warning about a catalogue's rows must say."""

import warnings
from dataclasses import dataclass, field

ROWS_NAMED = 10


@dataclass
class Tally:
    """The rows seen so far, those that could not be reduced, and doubts about the reading."""

    rows: int = 0
    unusable: int = 0
    named: list[str] = field(default_factory=list)  # the first unusable rows, and why
    doubts: dict[str, str] = field(default_factory=dict)  # by topic; empty once it is laid to rest

    def add(self, other: "Tally") -> None:
        """Count another file's rows too."""
        self.rows += other.rows
        self.unusable += other.unusable
        self.named = (self.named + other.named)[:ROWS_NAMED]
        for topic, doubt in other.doubts.items():
            self.doubts[topic] = self.doubts.get(topic, doubt) and doubt

    def warn(self) -> None:
        """Give the warning, unless all is well."""
        remarks = list(filter(None, self.doubts.values()))
        if self.unusable:
            more = self.unusable - len(self.named)
            remarks.insert(
                0,
                f"{self.unusable} of {self.rows} rows {'has' if self.unusable == 1 else 'have'} "
                f"no usable position or time, and masked results: {', '.join(self.named)}"
                f"{f' and {more} more' if more else ''}.",
            )
        if remarks:
            warnings.warn(" ".join(remarks), stacklevel=5)  # the caller of reduce_catalog
