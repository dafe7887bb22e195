import pytest

from shaftopt import input_limits
from shaftopt.study.edit import with_values
from shaftopt.study.io.csv_cases import parse_cases, read_cases
from shaftopt.units.quantities import parse

CLEAN = "speed [rpm],Lüfter.power_out [kW]\n980,7.5\n1450,11\n"


def si(cases):
    kinds = {"speed": "speed", "Lüfter.power_out": "power"}
    return [{key: parse(text, kinds[key]) for key, text in case.items()} for case in cases]


@pytest.mark.parametrize(
    "text",
    [
        "speed (rpm);Lüfter.power_out (kW)\n980;7,5\n1450;11",
        "speed[rpm]\tLüfter.power_out[kW]\n980\t7,5\n1 450\t11\n",
        'speed,Lüfter.power_out\n980 rpm,"7,5 kW"\n1450 1/min, 11000 W\n',
        "sep=;\nspeed [rpm];Lüfter.power_out [kW];;\n;;;\n980;7,5;;\n\n1450;11000 W;;\n",
        "Speed, power and more\nFan duties,\n\n" + CLEAN,
        ",speed [rpm],Lüfter.power_out [kW]\n0,980,7.5\n1,1450,11\n",
        "speed [rpm];Lüfter.power_out [kW]\n980;7,500\n1450;11,0\n",
        "speed,Lüfter.power_out\nrpm,[kW]\n980,7.5\n1450,11\n",
        "speed（rpm）,Remarks,Lüfter.power_out [kW]\n980,worn belt,7.5\n1450,,11\n",
        CLEAN.replace("1450", "# a note\nspeed [rpm],Lüfter.power_out [kW]\n1450"),
    ],
)
def test_layouts(text):
    assert si(parse_cases(text)) == si(parse_cases(CLEAN))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "a.csv").write_bytes(CLEAN.replace("\n", "\r\n").encode(encoding))
    assert read_cases(tmp_path / "a.csv").rows == [
        {"speed": "980 rpm", "Lüfter.power_out": "7.5 kW"},
        {"speed": "1450 rpm", "Lüfter.power_out": "11 kW"},
    ]


def test_one_column_keeps_its_decimal_commas():
    assert parse_cases("speed [Hz]\n2,5\n").rows == [{"speed": "2,5 Hz"}]
    assert parse_cases("speed [Hz];;\n2,5;;\n").rows == [{"speed": "2,5 Hz"}]


def test_words_references_and_empty_cells(study):
    text = "wheel.power_out [kW],wheel.at [in],bore_ratio [-],material\nrest,B - 1 in,0.5,\n,1 1/2,"
    first, second = parse_cases(text)
    assert first == {"wheel.power_out": "rest", "wheel.at": "B - 1 in", "bore_ratio": "0.5"}
    assert with_values(study(), second).parts[0].at.constant == 0.0381


def test_an_ambiguous_comma_is_left_for_the_reader_to_refuse(study, error):
    (case,) = parse_cases("speed [rpm];name\n1,750;a")
    assert "ambiguous" in str(error(with_values, study(), case))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "c.csv: is empty"),
        ("speed\n", "c.csv:1: has a header but no cases"),
        ("980,7.5\n", "is not a header"),
        ("speed,Speed [Hz]\n1,2", "two columns"),
        ("speed [rpm],a.mass [kg]\n980,7,5", 'c.csv:2: column 3: "5" has no heading'),
        ("speed [rpm];a.power_in [kW]\n9,5;1.250", 'c.csv:2: a.power_in: "1.250" is ambiguous'),
        ('speed,name\n1 Hz,"a\n2 Hz,b\n', "quote that is not closed"),
        (",".join(f"p{i}.at" for i in range(201)), "the limit is 200"),
    ],
    ids=range(8),
)
def test_refusals(error, text, words):
    assert words in str(error(parse_cases, text, "c.csv"))


def test_too_many_cases(error, monkeypatch):
    monkeypatch.setattr(input_limits, "MAX_SWEEP_POINTS", 10)
    assert len(parse_cases("speed\n" + "1 Hz\n" * 10).rows) == 10
    assert "more than 10 cases" in str(error(parse_cases, "speed\n" + "1 Hz\n" * 11))


@pytest.mark.parametrize("heading", ["Case", "Load case", "No.", "#", "ID"])
def test_a_column_that_labels_the_cases_is_skipped(heading):
    assert parse_cases(f"{heading},speed [rpm]\nslow,40\n").rows == [{"speed": "40 rpm"}]


DUTIES = "label,speed [rpm],motor.power_in [kW]\nlight,720,7.5\nheavy,1450,11.25\n"


@pytest.mark.parametrize(
    "last",
    [
        "Total,2170,18.75",
        "TOTAL:,,18.8",
        "Grand total,2170,18.75",
        "Summe,2170,18.75",
        "合计,2170,18.75",
        ",Total,18.75",
        "Total (2 duties),2170,18.8",
        "Average,1085,9.375",
    ],
)
def test_a_row_of_totals_is_left_out_with_a_warning(last):
    table = parse_cases(DUTIES + last, "c.csv")
    assert table.rows == parse_cases(DUTIES).rows
    [warning] = table.warnings
    assert warning.startswith("c.csv:4:") and "not a case" in warning


def test_the_label_of_a_total_may_be_in_any_column():
    assert len(parse_cases("speed [rpm],label\n720,a\n980,b\n1700,Total")) == 2


def test_a_row_of_units_may_hold_a_per_cent_sign():
    assert parse_cases("share,speed\n%,rpm\n30,150").rows == [{"share": "30 %", "speed": "150 rpm"}]


def test_subtotals_are_left_out():
    text = DUTIES + "day Total,2170,18.75\nidle,100,1\nnight Total,100,1\nAll total,2270,19.75"
    assert [row["speed"] for row in parse_cases(text)] == ["720 rpm", "1450 rpm", "100 rpm"]


@pytest.mark.parametrize("last", ["total loss of oil,900,3", "average,1000,9", "max,1450,11.25"])
def test_a_case_with_such_a_word_in_its_label_stays(last):
    table = parse_cases(DUTIES + last)
    assert len(table.rows) == 3 and not table.warnings


def test_sums_with_no_known_label_stay_with_a_warning():
    table = parse_cases(DUTIES + "Yhteensä,2170,18.75")
    assert len(table.rows) == 3 and "sum of the rows above" in table.warnings[0]


def test_columns_keep_their_order_whichever_cells_are_empty():
    table = parse_cases("speed [rpm],a.mass [kg],b.mass [kg],material\n720,,,C45\n980,3,,S235")
    assert table.headings == ("speed", "a.mass", "material")


@pytest.mark.parametrize(
    "two", ["Remarks,Remarks", "Note 1,Note 2", "comment,comment.1", "Notes QA,Notes (shop)"]
)
def test_two_columns_of_remarks(two):
    table = parse_cases(f'speed [rpm],{two}\n9.500,"1,5 times",worn\n')
    assert table.rows == [{"speed": "9.500 rpm"}]
