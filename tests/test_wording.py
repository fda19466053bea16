from morphseg.wording import counted, p_value


def test_a_noun_agrees_with_its_number():
    assert [counted(number, "query") for number in (0, 1, 1200)] == ["0 queries", "1 query", "1,200 queries"]
    assert (counted(2, "word"), counted(2, "analysis", "analyses")) == ("2 words", "2 analyses")


def test_no_p_value_reads_as_zero():
    assert [p_value(p, "= ") for p in (0, 0.00004, 0.0001, 1)] == ["< 0.0001", "< 0.0001", "= 0.0001", "= 1.0000"]
