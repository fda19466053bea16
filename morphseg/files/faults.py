"""One refusal for all the faulty lines of a file, so that they can be mended in one go."""

from dataclasses import dataclass, field

from morphseg.errors import InputError
from morphseg.files.lines import name_of
from morphseg.files.paths import FilePath

MAX_SHOWN = 10


@dataclass
class Faults:
    """Call `add` for each faulty line, and `check` after the last line."""

    path: FilePath
    count: int = 0
    shown: list[tuple[int, str]] = field(default_factory=list)
    fixes: list[str] = field(default_factory=list)

    def add(self, number: int, cause: str, fix: str) -> None:
        """Record a faulty line. `cause` and `fix` are sentences; a fix that several lines share is said once."""
        self.count += 1
        if len(self.shown) < MAX_SHOWN:
            self.shown.append((number, cause))
            if fix not in self.fixes:
                self.fixes.append(fix)

    def check(self) -> None:
        if not self.count:
            return
        lines = [f"{name_of(self.path)}, line {number}: {cause}" for number, cause in self.shown]
        if self.count > len(self.shown):
            lines.append(f"That is {len(self.shown)} of {self.count:,} faulty lines.")
        raise InputError(("\n" if self.count > 1 else " ").join([*lines, *self.fixes]))
