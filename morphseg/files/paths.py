"""What a path that the user gives stands for."""

import os
import re

FilePath = str | os.PathLike[str]

_SHEET = re.compile(r"(.+\.(?:xlsx|xlsm|ods))#(.+)", re.IGNORECASE)


def split_sheet(path: FilePath) -> tuple[FilePath, str | None]:
    """Return the file and the sheet of `book.xlsx#Nouns`. A file that really has such a name is left alone."""
    match = _SHEET.fullmatch(os.fspath(path))
    if match and not os.path.lexists(path):
        return match[1], match[2]
    return path, None
