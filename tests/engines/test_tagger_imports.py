import re

import morphseg
from support import python, toy_counts


def test_cutting_words_imports_no_learner_and_no_other_engine(tmp_path):
    morphseg.train(toy_counts()).save(tmp_path / "toy.model")
    code = "import sys, morphseg; morphseg.load(sys.argv[1]).segment('unseenwords'); print(*sys.modules)"
    modules = python("-c", code, str(tmp_path / "toy.model")).stdout.split()
    assert "morphseg.engines.tagger._decoder" in modules
    assert [name for name in modules if re.match(r"morphseg\..*(learning|training\.|baseline|parama)", name)] == []
