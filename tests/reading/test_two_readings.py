"""Files that can be read in two ways. None is misread in silence, and an option settles each."""

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import fuzzylib as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzylib.FileWarning")
inf = np.inf
TABLE = "0,1,100,10,2|1,2,88,12,3|2,3,73,9,1|3,4,63,8,2"
FAILED = [(0, 1, 10), (1, 2, 12), (2, 3, 9), (3, 4, 8)]  # low, high, count
WHOLE_TABLE = [*FAILED, (0, inf, 2), (1, inf, 3), (2, inf, 1), (3, inf, 2), (4, inf, 53)]
BOUNDS = "10,14,3|12,18,5|20,inf,4|8,11,2|15,19,6|22,inf,1"
MEASURED = "1.2,{0}|0.8,{0}|3.1,{0}|2.2,{0}|5,{0}|0.5,{1}|0.5,{1}|0.5,{1}"
NON_DETECTS = [(0, 0.5, 3), *((x, x, 1) for x in (0.8, 1.2, 2.2, 3.1, 5))]


@pytest.fixture
def read(tmp_path):
    def run(content, reader=fz.read_sample, **options):
        (tmp_path / "f.csv").write_text(content.replace("|", "\n"), "utf-8")
        return reader(tmp_path / "f.csv", **options)

    return run


def tally(sample):
    counts = pd.Series(sample.counts).groupby([sample.a, sample.d]).sum()
    return [(*ends, count) for ends, count in counts.items() if count]


def weibull_by_scipy(rows):
    low, high, counts = np.transpose(rows)

    def misfit(logs):
        law = stats.weibull_min(np.exp(logs[0]), scale=np.exp(logs[1]))
        return -counts @ np.log(law.sf(low) - law.sf(high))

    options = {"xatol": 1e-7, "fatol": 1e-10}
    start = [0, np.log(low.max())]
    return np.exp(optimize.minimize(misfit, start, method="Nelder-Mead", options=options).x)


@pytest.mark.parametrize(
    "header", ["lower,upper,at_risk,deaths,lost", "from,to,n,d,w", "L,R,count,failures,dropouts"]
)
def test_a_life_table_keeps_its_last_survivors(read, header):
    sample = read(f"{header}|{TABLE}")
    assert tally(sample) == sorted(WHOLE_TABLE)
    params = list(fz.fit(sample, "weibull").params.values())
    assert params == pytest.approx(weibull_by_scipy(WHOLE_TABLE), rel=1e-5)


@pytest.mark.parametrize("seed", range(12))
def test_every_unit_of_a_random_life_table_is_counted_once(read, seed):
    rng, lines, units = np.random.default_rng(seed), ["lower,upper,z,deaths,lost,lot"], {}
    for lot in "AB"[: 1 + seed % 2]:
        units[lot] = left = rng.integers(150, 200)
        for age in range(rng.integers(3, 8)):
            failed, lost = rng.integers(1, 10), rng.integers(0, 6)
            shown = left - (failed + lost) * (seed % 3 == 0)  # before the row, or after it
            lines.append(f"{age},{age + 1},{shown},{failed},{lost},{lot}")
            left -= failed + lost
    assert read("|".join(lines)).n == sum(units.values())
    assert {k: v.n for k, v in read("|".join(lines), fz.read_groups, by="lot").items()} == units


def test_survivors_that_fall_by_the_failures_are_not_new_losses(read):
    sample = read("hours,failures,survivors|1.5,2,18|2.7,1,17|4.1,3,14")
    assert tally(sample) == [(1.5, 1.5, 2), (2.7, 2.7, 1), (4.1, 4.1, 3), (4.1, inf, 14)]


def test_units_that_leave_uncounted_are_losses(read):
    content = "time,n.risk,n.event|5,20,1|8,18,1|12,15,1"
    with pytest.warns(fz.FileWarning) as caught:
        read(content)
    assert "--at-risk n.risk" in str(caught[0].message)
    survivors = [row for row in tally(read(content, columns={"at_risk": 2})) if row[1] == inf]
    assert survivors == [(5, inf, 1), (8, inf, 2), (12, inf, 14)]


def test_counts_with_unknown_headings_are_settled_by_one_option(read):
    content = f"lower,upper,alive,relapses,dropouts|{TABLE}"
    with pytest.raises(fz.FileError, match="--failed-count relapses"):
        read(content)
    assert tally(read(content, columns={"failed_count": "relapses"})) == sorted(WHOLE_TABLE)


@pytest.mark.parametrize("header", ["L,U,T", "lower_hours,upper_hours,T", "last_ok,first_bad,x"])
def test_a_lone_letter_does_not_outrank_a_pair_of_ends(read, header):
    low, high, other = header.split(",")
    with pytest.raises(fz.FileError, match=f"--low {low} --high {high} --entry {other}`"):
        read(f"{header}|{BOUNDS}")
    sample = read(f"{header}|{BOUNDS}", columns={"low": low, "high": high, "entry": other})
    assert sample.a.tolist() == [10, 12, 20, 8, 15, 22] and sample.entry[0] == 3


@pytest.mark.parametrize("mark", ["<", "ND", "<LOD"])
def test_a_mark_among_blanks_that_speaks_for_itself(read, mark):
    assert tally(read("conc,q|" + MEASURED.format("", mark))) == NON_DETECTS


@pytest.mark.parametrize("cells", [("", "U"), ("", "*"), ("NA", "1"), ("D", "U")])
def test_any_other_mark_brings_a_warning_and_is_settled_by_the_option(read, cells):
    content = "conc,q|" + MEASURED.format(*cells)
    with pytest.warns(fz.FileWarning, match="--left-censored q"):
        read(content)
    assert tally(read(content, columns={"left_censored": "q"})) == NON_DETECTS


def test_marks_of_survivors(read):
    assert tally(read("hours,q|3,|5,+", columns={"censored": "q"})) == [(3, 3, 1), (5, inf, 1)]
    both = read("conc,q|3,|5,>|1,<", columns={"left_censored": "q"})
    assert tally(both) == [(0, 1, 1), (3, 3, 1), (5, inf, 1)]


def test_censored_has_two_sides(read):
    content = "conc,censored|" + MEASURED.format("FALSE", "TRUE")
    assert tally(read(content, columns={"left_censored": "censored"})) == NON_DETECTS
    assert tally(read(content, columns={"censored": "censored"}))[0] == (0.5, inf, 3)
    assert read("hours,censored|3,0|5,1|7,0|9,1").failures == 2


def test_inspections(read):
    content = "hours,failures,lost|200,7,0|100,3,1|300,0,0|400,9,5"
    failed = [(0, 100, 3), (100, 200, 7), (300, 400, 9)]
    assert tally(read(content, inspections=True)) == sorted([*failed, (100, inf, 1), (400, inf, 5)])
    early = read(content, inspections=True, losses="start")
    assert tally(early) == sorted([*failed, (0, inf, 1), (300, inf, 5)])
    assert read(content, inspections=False).kinds() == {"exact": 19, "right-censored": 6}


def test_each_group_has_its_own_inspections(read):
    content = "hours,failures,lot|10,3,A|15,4,B|20,5,A|30,6,B"
    groups = read(content, fz.read_groups, by="lot", inspections=True)
    assert tally(groups["B"]) == [(0, 15, 4), (15, 30, 6)]


def test_losses_at_the_end_of_their_interval(read):
    sample = read("lower,upper,failures,withdrawn|0,5,8,4|5,10,12,4|10,,0,23", losses="end")
    assert tally(sample) == [(0, 5, 8), (5, 10, 12), (5, inf, 4), (10, inf, 27)]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("conc,censored|" + MEASURED.format("FALSE", "TRUE"), "--left-censored censored"),
        ("days,censored|" + MEASURED.format(0, 1), "--left-censored censored"),
        ("zinc,status|3,observed|5,censored|1,observed", "--left-censored status"),
        ("inspection_hours,failures|100,3|200,7|300,12|400,9", "--inspections"),
        ("hours,failures,lost|24,3,0|48,7,1|168,12,40", "--inspections"),
        ("week,count|1,3|2,7|3,12|4,9", "--inspections"),
        ("lower,upper,z,deaths,lost|" + TABLE.replace("73", "72"), "--at-risk z"),
        ("lower,upper,z,deaths,lost|" + TABLE.replace("73", ""), "--at-risk z"),
        ("lower,upper,deaths,gone|0,1,10,2|1,2,12,0|2,3,9,30", "--lost-count gone"),
        ("hours,failures,survivors|1.5,2,18|2.7,1,15|4.1,3,11", "--remaining survivors"),
        ("p,q,hours|10,14,3|12,18,5|20,23,4|8,11,2", "^'hours' was one of.*--low p --high q"),
        ("time,miles|3,100|5,70|4,250", "^'time' was one of several.*'miles'"),
        ("entry,time|61,5|59,7|3,8", "--entry entry"),
        ("time,n|5,2|7,-1|8,3", "--count n"),
    ],
)
def test_the_less_likely_reading_is_named_in_a_warning(read, content, words):
    with pytest.warns(fz.FileWarning, match=words):
        read(content)


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("entry,time|1,5|2,7|9,8|0,4", {}, "row 4, column 'entry'"),
        ("entry,hours,status|1,5,1|8,7,0|2,9,1", {}, "row 3, column 'entry'"),
        ("entry,hours|1,5|-2,7|3,8", {}, "row 3, column 'entry'"),
        ("hours,failed,z|3,1,19|5,1,18|9,1,17", {}, "--at-risk z.*--remaining z"),
        ("hours,d,z|3,2,9|5,1,8", {"columns": {"at_risk": "z"}}, "row 3.*more units"),
        ("hours,d,z|3,2,9|5,4,3", {"columns": {"at_risk": "z"}}, "row 3.*less than"),
        ("hours,d,z|5,2,7|3,2,9", {"columns": {"at_risk": "z"}}, "in order of time"),
        ("conc,q|4,|2,U|3,J", {"columns": {"left_censored": "q"}}, "row 2.*single mark"),
        ("conc,q|4,UJ|2,U", {"columns": {"left_censored": "q"}}, "row 2.*The codes are u, uj"),
        ("time,q|1,|2,0", {"columns": {"event": "q"}}, "row 2.*whether this unit failed"),
        ("low,high|1,2", {"inspections": True}, "a single time on each row"),
        ("low,high|1,2", {"losses": "end"}, "--losses needs"),
        ("low,high|1,2", {"losses": "middle"}, "'start' or the 'end'"),
    ],
)
def test_refusals(read, content, options, words):
    with pytest.raises(ValueError, match=words):
        read(content, **options)


@pytest.mark.parametrize("heading", ["rownames", "k"])
def test_row_names_with_gaps_are_not_suggested(read, heading):
    with pytest.raises(fz.FileError, match="--value edrel") as refusal:
        read(f"{heading},edrel,rel|1,6075,0|2,4121,0|5,6069,0|9,200,1")
    assert str(refusal.value).count("`fuzzylib") == 1


def test_covariates_that_only_differ_in_size_are_no_bounds(read):
    said = []
    read("time,dose,mass|3,1.5,70|9,2.5,81|4,3.5,95|7,3.1,77", on_summary=said.append)
    assert said[0].startswith("'time' was one of several columns")
