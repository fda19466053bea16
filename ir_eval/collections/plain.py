"""A folder of text files, each of them one document."""

import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath

from ir_eval.collections.fields import Fields
from ir_eval.collections.file import Entries, File
from morphseg.files import folders, markup


def text_of(file: File) -> str:
    markup.check_is_text(file.path, head := file.head)
    whole = "\n".join(file.lines())
    text = markup.without_headers(whole)
    is_page = markup.is_page(head if text == whole else text)
    return ("\n".join(markup.texts(text.split("\n"))) if is_page else text).strip()


def _ids(files: list[File], folder: Path, judged: set[str]) -> list[str]:
    """Return each file's path without its ending, unless the judgments name the files in another way."""
    # A run file parts its columns by spaces.
    paths = [PurePosixPath(re.sub(r"\s", "_", folders.relative_name(file.path, folder))) for file in files]
    short = [PurePosixPath(re.sub(r"\.(gz|bz2|xz|[zZ])$", "", str(path))).with_suffix("") for path in paths]
    namings = [
        list(map(str, short)),
        list(map(str, paths)),
        [path.name for path in short],
        [path.name for path in paths],
    ]
    distinct = [ids for ids in namings if len(set(ids)) == len(ids)] or [namings[1]]
    return max(distinct, key=lambda ids: len(judged.intersection(ids)))


def documents(files: list[File], folder: Path, judged: Iterable[str], fields: Fields) -> Entries:
    for id, file in zip(_ids(files, folder, set(judged)), files):
        yield id, fields.text([(["text"], text_of(file))]) if fields else text_of(file)
