from support import refused


def test_a_command_says_that_it_lacks_an_advised_flag(model_path, tmp_path):
    table = tmp_path / "words.csv"
    table.write_text("sana,merkitys\ntalo,house\nauto,car\n", "utf-8")
    assert "has --field and --input-format, but `suggest` does not" in refused(
        "suggest", model_path, "--candidates", table
    )
    assert "does not" not in refused("train", table, "-o", tmp_path / "model")
    table.write_text("talossa\ttalo ssa\n", "utf-8")
    assert "has --annotations, but `annotate` does not" in refused("annotate", table, "-o", tmp_path / "answers.txt")
