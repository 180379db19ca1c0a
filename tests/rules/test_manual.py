import re

import rules
from tests.rules.manual import PAGE, brought_up_to_date


def test_the_manual_lists_every_rule_and_parameter():
    text = PAGE.read_text("utf-8")
    assert text == brought_up_to_date(text), "run: python -m tests.rules.manual"
    assert rules.RULEBOOK in text


def test_the_manuals_example_prints_what_it_says(capsys):
    code, output = re.findall(r"```(?:python|text)\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
    exec(code, {})
    assert capsys.readouterr().out == output
