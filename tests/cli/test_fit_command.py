import json
import re
import shlex

import numpy as np
import pytest
from scipy import stats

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
@pytest.mark.parametrize(("dist", "code", "images"), [("weibull", 0, 4), ("lomax", 3, 1)])
def test_the_report_is_one_offline_page_on_which_names_stay_text(fit, tmp_path, dist, code, images):
    report, content = tmp_path / "out.html", "value,<script>x</script>\n1,a\n2,b\n3,c\n2.5,d\n"
    options = "--dist", dist, "--spread", 0.1, "--report", report
    assert fit(content, *options, name="a&b $x$ {{7}} 'q'.csv")[0] == code
    page = report.read_text(encoding="utf-8")
    assert "a&amp;b $x$ {{7}}" in page and "&lt;script&gt;" in page and "<script" not in page
    assert re.findall(r'(?:src|href)="(?!#)(\w+):', page) == ["data"] * images
    assert "spread of 10%" in page and ("B10 life" in page) == (code == 0)
    assert "4 fuzzy" in page and str(tmp_path) not in page


def test_a_doubt_goes_to_standard_error_and_the_json_until_it_is_ignored(fit):
    content, options = "time,relapse\n1,1\n2,0\n5,1\n", ("--dist", "exponential", "--json")
    code, out, err = fit(content, *options)
    assert code == 0 and "--event relapse" in err and strict(out)["warnings"][0] in err
    _, out, err = fit(content, *options, "--ignore", "relapse")
    assert (strict(out)["warnings"], err) == ([], "")
    first = fit(content, "--dist", "exponential", "--event", "relapse")[1].splitlines()[0]
    assert "'relapse' as the event flag" in first and "2 failures and 1 survivors" in first


@pytest.mark.parametrize(
    "content",
    ["time,status\n1,1\n2,2\n5,2\n", "hours,miles,cens\n3,9,1\n2,7,0\n", "low;high\n1.200;2.500\n"],
)
def test_every_command_that_a_refusal_suggests_reads_the_file(fit, content):
    code, _, err = fit(content, "--dist", "exponential", name="my data.csv")
    commands = re.findall(r"`fuzzylib (.*?)`", err)
    assert code == 2 and len(commands) > 1
    assert all(main(shlex.split(command)) == 0 for command in commands)


def test_groups_and_quantiles(fit):
    content = "hours,maker\n0.5,A\n1.5,A\n2,B\n4,B\n"
    options = "--dist", "exponential", "--by", "maker", "--quantile", "0.1,0.5"
    record = strict(fit(content, *options, "--json")[1])
    assert [g["params"]["scale"] for g in record["groups"].values()] == pytest.approx([1, 3])
    assert record["test"]["pvalue"] == pytest.approx(stats.chi2.sf(np.log(2**8 / 3**4), 1))
    assert record["quantiles"][1]["estimate"] == pytest.approx(2 * np.log(2))
    assert record["mean"]["estimate"] == pytest.approx(2)
    assert "not shown to differ" in fit(content, *options)[1]


def test_each_life_says_which_interval_it_has_and_whether_it_was_observed(fit):
    content = "hours,event,count\n6,1,1\n9,1,1\n14,1,1\n22,1,1\n25,1,1\n31,1,1\n38,1,1\n"
    content += "12,0,90\n20,0,120\n30,0,200\n40,0,150\n55,0,30\n"
    options = "--dist", "weibull", "--quantile", "0.01,0.1", "--interval", "profile"
    record = strict(fit(content, *options, "--json")[1])
    early, b10 = record["quantiles"]
    assert (b10["low"], b10["high"]) == pytest.approx((65.9, 752.6), abs=0.05)
    assert (b10["interval"], record["mean"]["interval"], record["failures"]) == (
        "profile",
        "log",
        7,
    )
    assert b10["extrapolated"] and not early["extrapolated"]
    assert "outside the ages observed, 0 to 55: 10% failed, mean life" in fit(content, *options)[1]


def test_inspections_and_losses_reach_the_reader(fit):
    """Of ten units, four fail by the one inspection, so the survival there is 0.6."""
    options = "--dist", "exponential", "--json"
    for content, told in (
        ("hours,failures,lost\n5,4,6\n", ["--inspections"]),
        ("lower,upper,failures,lost\n0,5,4,6\n", ["--losses", "end"]),
    ):
        record = strict(fit(content, *options, *told)[1])
        assert record["params"]["scale"] == pytest.approx(-5 / np.log(0.6))


@pytest.mark.slow
def test_the_report_marks_figures_outside_the_data_and_counts_each_groups_failures(fit, tmp_path):
    times = 5 + np.random.default_rng(9).lognormal(1, 1.2, 15)
    rows = "".join(f"5,{time},1,A\n" for time in times) + "5,5.01,0,B\n"
    options = "--dist", "weibull", "--by", "lot", "--report", tmp_path / "out.html"
    fit("entry,time,event,lot\n" + rows, *options)
    text = re.sub(r"<.*?>", " ", (tmp_path / "out.html").read_text("utf-8"), flags=re.DOTALL)
    assert "which lies outside the ages observed, 5 to" in text and not re.search(r"\d{12}", text)
    assert re.search(r"units\s+failures.*A\s+15\s+15.*B\s+1\s+0", text, re.DOTALL)
