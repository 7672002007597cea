import pytest

from fuzzylib.compendium import Exercises


@pytest.mark.parametrize(
    ("right", "answer", "reply"),
    [
        (0.5, 0.502, "right."),
        (0.5, 0.51, "not yet. Halve it."),
        (0.5, float("nan"), "not yet. Halve it."),
        (1e-9, 0, "not yet. Halve it."),
        (0.5, "a half", "not yet. The answer is one number."),
        ([1, 1], 1, "not yet. The answer is a list of 2 numbers."),
        ([1, 2], (1, 2), "right."),
        ("EM", " em", "right."),
        (0.5, None, "no answer yet."),
    ],
)
def test_a_check_replies_without_giving_the_answer(right, answer, reply, capsys):
    exercises = Exercises()
    exercises.solution(1, right, hint="Halve it.")
    exercises.check(1, answer)
    assert capsys.readouterr().out == f"Exercise 1: {reply}\n"


def test_a_check_before_its_solution_says_what_to_run():
    with pytest.raises(ValueError, match="solution cell of exercise 2"):
        Exercises().check(2, 1)
