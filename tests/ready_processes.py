"""Programs that use a ready model in a process of their own, with a cache of their own."""

import ctypes
import os
import subprocess
import sys

WORD, STEM = "வீட்டில்", "வீடு"  # Tamil, which is quick to build: "in the house", and "house"
SMALL = "from morphseg.languages import recipe; recipe.LIST_SIZE = 3000\n"
# A later release, whose model has too few words to know WORD's stem
UPGRADED = "from morphseg.languages import recipe, versions; versions.RECIPE += 1; recipe.LIST_SIZE = 20\n"
_DROP_CAPABILITY, _OVERRIDE_PERMISSIONS = 24, 1  # Linux's PR_CAPBSET_DROP and CAP_DAC_OVERRIDE


def obey_permissions():
    """Root may write to a read-only folder. The process that is about to start gives that up."""
    if os.geteuid() == 0:
        ctypes.CDLL(None).prctl(_DROP_CAPABILITY, _OVERRIDE_PERMISSIONS, 0, 0, 0)


def start(program, cache, *, environment=None, **options):
    return subprocess.Popen(
        [sys.executable, "-c", f"import morphseg, pickle, sys; WORD = {WORD!r}\n{program}"],
        env={**os.environ, "MORPHSEG_CACHE": str(cache), "PYTHONIOENCODING": "utf-8", **(environment or {})},
        encoding="utf-8",
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        **options,
    )


def finish(process):
    """Return what it printed, and its messages."""
    printed, said = process.communicate(timeout=300)
    assert process.returncode == 0, said
    return printed.strip(), said


def run(program, cache, **options):
    return finish(start(program, cache, **options))
