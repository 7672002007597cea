import json
import re

import pytest

from fuzzylib.cli import main


@pytest.fixture
def fit(tmp_path, capsys):
    def run(content, *options, name="data.csv"):
        (tmp_path / name).write_text(content)
        code = main(["fit", str(tmp_path / name), *map(str, options)])
        return code, *capsys.readouterr()

    return run


def strict(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def test_json_and_text(fit):
    code, out, _ = fit("time,event\n1,1\n2,1\n5,0\n", "--dist", "exponential", "--json")
    record = strict(out)
    assert (code, record["status"], record["n"]) == (0, "converged", 3)
    assert (record["params"]["scale"], record["se"]["scale"]) == pytest.approx((4, 4 / 2**0.5))
    assert "1 right-censored" in fit("time,event\n1,1\n2,1\n5,0\n", "--dist", "exponential")[1]


def test_no_maximum_has_its_own_exit_code_and_valid_json(fit):
    code, out, _ = fit("value\n1\n2\n3\n", "--dist", "lomax", "--json", "--interval", "profile")
    record = strict(out)
    assert (code, record["status"], record["loglik"]) == (3, "no_finite_maximum", None)
    assert record["params"] == {"shape": None, "scale": None} and "exponential" in record["message"]


def test_without_a_family_they_are_compared(fit):
    record = strict(fit("value\n1\n2\n3\n2.5\n", "--json")[1])
    scores = [entry["aic"] for entry in record["comparison"] if entry["aic"] is not None]
    assert record["aic"] == min(scores) and len(record["comparison"]) == 7
    assert "exponential limit" in fit("value\n1\n2\n3\n2.5\n")[1]


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("value\n1\nx\n", [], "row 3, column 'value'"),
        ("value\n1\n", ["--dist", "wiebull"], "did you mean 'weibull'"),
        ("value\n1\n", ["--dist", "lomax", "--fix", "scale", "big"], "a name and a number"),
        ("value\n1\n", ["--level", "95"], "between 0 and 1"),
        ("value\n1\n", ["--report", "data.csv"], "must end in .html"),
    ],
)
def test_bad_input_is_one_line(fit, content, options, words):
    code, out, err = fit(content, *options)
    assert (code, out, len(err.splitlines())) == (2, "", 1) and words in err


def test_a_missing_file_is_one_line(command, tmp_path):
    result = command("fit", tmp_path / "absent.csv")
    assert result.returncode == 2 and len(result.stderr.splitlines()) == 1
    assert "absent.csv: cannot be read" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(("dist", "code", "images"), [("weibull", 0, 3), ("lomax", 3, 1)])
def test_the_report_is_one_offline_page_on_which_names_stay_text(fit, tmp_path, dist, code, images):
    report, content = tmp_path / "out.html", "value,<script>x</script>\n1,a\n2,b\n3,c\n2.5,d\n"
    options = "--dist", dist, "--spread", 0.1, "--report", report
    assert fit(content, *options, name="a&b $x$ {{7}} 'q'.csv")[0] == code
    page = report.read_text(encoding="utf-8")
    assert "a&amp;b $x$ {{7}}" in page and "&lt;script&gt;" in page and "<script" not in page
    assert re.findall(r'(?:src|href)="(?!#)(\w+):', page) == ["data"] * images
    assert "4 fuzzy" in page and str(tmp_path) not in page
