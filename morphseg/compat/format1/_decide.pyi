from morphseg.engines.tagger._decide import Rule

class ExpectedScore(Rule):
    def __init__(self, recall_weight: float) -> None: ...
