import codecs
import random
import re

import pytest

from shaftopt import input_limits
from shaftopt.errors import InputError
from shaftopt.study import examples
from shaftopt.study.io.files import load, loads


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(tmp_path, plain, encoding, ending):
    text = plain.replace("seat", "Siège").replace('"30 mm"', '"Ø1½ in"')
    (tmp_path / "a.toml").write_bytes(text.replace("\n", ending).encode(encoding))
    study = load(tmp_path / "a.toml")
    assert study == loads(text)
    assert (study.segments[0].name, study.segments[0].diameter.constant) == ("Siège", 0.0381)


def test_letter_case_and_other_scripts(plain):
    shouted = re.sub(r"(?m)^(\[*\w+)", lambda match: match[1].upper(), plain)
    assert loads(shouted) == loads(plain)
    text = plain.replace('"seat"', '"轴颈 é"').replace("seat +", "轴颈 e\u0301 +")
    assert loads(text).segments[1].diameter.constant == pytest.approx(0.04)


def test_headers_in_mixed_case_keep_their_order(plain):
    assert plain.count("[[segment]]") > 1
    assert loads(plain.replace("[[segment]]", "[[Segment]]", 1)) == loads(plain)
    assert loads(plain.replace("[[bearing]]", "[[BEARING]]", 1)) == loads(plain)


def test_files_that_cannot_be_read(tmp_path, error):
    files = {
        "sheet.toml": (b"PK\3\4\0\0\x81", "not a text file"),
        "half.toml": (codecs.BOM_UTF16_LE + b"a", "not a text file"),
        "cyrillic.toml": ('\nname = "Вал насоса"'.encode("cp1251"), "Save it as UTF-8"),
        "mixed.toml": ('name = "é"'.encode() + b" # \xe9", "Save it as UTF-8"),
        "zero.toml": (b'name = "a long\0 name"', "not a text file"),
        "empty.toml": (b"# nothing\n", "is empty"),
        "large.toml": (b"#" * (input_limits.MAX_FILE_BYTES + 1), "larger than the limit of 1 MB"),
    }
    for name, (data, words) in files.items():
        (tmp_path / name).write_bytes(data)
        assert re.match(f".*{name}:.*{words}", str(error(load, tmp_path / name)))
    assert "no such file" in str(error(load, tmp_path / "absent.toml"))
    assert "is a folder" in str(error(load, tmp_path))
    assert "cannot be read" in str(error(load, tmp_path / "empty.toml" / "a.toml"))
    assert "must be text" in str(error(loads, None))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#" * 1_000_001, "larger than"),
        ("x = " + "[" * 500_000, "too deeply"),
        ("a." * 400_000 + "a = 1", "too deeply"),
        ("x = " + "9" * 5000, "thousands of digits"),
        ("x = " + '"""\n\\' * 100_000 + "n", "three quotes"),
        ("".join(f"k{i} = 1\n" for i in range(2000)), "more than 1000 keys"),
    ],
    ids=range(6),
)
def test_outsize_texts(error, text, words):
    assert words in str(error(loads, text))


def test_a_message_names_file_line_key_value_and_remedy(plain, error):
    error = error(loads, plain.replace("450 mm", "900 mm"), "fan.toml")
    assert error.problems == (
        'fan.toml:24: bearing "B": at = "900 mm" lies past the shaft\'s end (480 mm). '
        "Move it, or lengthen a segment.",
    )
    assert error.keys == (("bearing", 1, "at"),)


def test_lines_in_every_layout(error):
    text = '''name = """a
[[segment]] at = 1"""
material = ["C45",  # ] "
  "cheese"]
segment = [
  { length = "1 m", diameter = "1 m" },
  { length = "1 m", diameter = 5 },
]
limits."Twist" = 3
[Disc]
at = "9 kg"
[[load]]
[[load]]
at = "0 m"
[load.keyway]
kt = 0
'''
    error = error(loads, text, "f")
    assert [int(each.split(":")[1]) for each in error.problems] == [4, 7, 9, 11, 12, 16]


SYNTAX_ERRORS = [
    ("start = “0 mm”", 'straight, not curly. Write: start = "0 mm"'),
    ('start = "0 mm”', 'Write: start = "0 mm"'),
    ("start = ‘0 mm’", 'Write: start = "0 mm"'),
    ("start = 0 mm # left", 'need quotes. Write: start = "0 mm" # left'),
    ("bore = 1,5 mm", 'Write: bore = "1,5 mm"'),
    ("bore = { min = 0 mm, max = 5 mm }", '{ min = "0 mm", max = "5 mm" }'),
    ("speed_range = [9 Hz, 11 Hz]", '["9 Hz", "11 Hz"]'),
    ('bore = "1/2""', 'inch mark ends the quotes early. Write: bore = "1/2 in"'),
    ('bore = 1/2"', "Write: bore = '1/2\"'"),
    ('bore = "5" mm', 'Write: bore = "5 mm"'),
    ('bore = "5 mm', "closing quote"),
    ('bore = """5 mm"', "three quotes"),
    ('bore: "5 mm"', 'Write: bore = "5 mm"'),
    ('bore = "5 mm",', "nothing may follow"),
    ('bore\xa0= "5 mm"', "no-break"),
    ("bore =", "Give it a value"),
    ("bore 5", 'Write key = "value"'),
    ("rotating = True", "Write: rotating = true"),
    ("service factor = 1,5", "Write: service_factor = 1.5"),
    ("bore_ratio = .5", "Write: bore_ratio = 0.5"),
    ('bore = { min = "0 mm" max = "5 mm" }', "a comma is missing"),
    ('bore = { min = "0 mm",\nmax = "5 mm" }', "on the same line"),
    ('speed_range = ["9 Hz", "11 Hz"', "Close each ["),
    ('speed = "5 Hz"', "repeats a key"),
    ("// a note", "Write: # a note"),
    ("[model", "Write: [model]"),
]


@pytest.mark.parametrize(("line", "remedy"), SYNTAX_ERRORS)
def test_syntax_errors_get_the_line_and_the_remedy(plain, error, line, remedy):
    (problem,) = error(loads, plain.replace("\n\n", f"\n{line}\n\n", 1), "f").problems
    assert problem.startswith("f:4: ")
    assert remedy in problem


def test_repeated_headings(plain, error):
    assert "Head every one [[bearing]]" in str(error(loads, plain + "[bearing]"))
    assert "study:36: [limits] is given twice" in str(error(loads, plain + "[limits]"))


def test_syntax_and_validation_errors_come_together_in_file_order(plain, error):
    text = plain.replace('"600 rpm"', "600 rpm").replace('"B"', "“B”").replace('"30 mm"', "30")
    error = error(loads, text)
    assert error.keys == (("speed",), ("segment", 0, "diameter"), ("bearing", 1, "name"))


def test_fuzz_mangled_files_give_a_study_or_an_input_error(plain):
    rng, refused = random.Random(4), 0
    pieces = [*"\"'[]{}=,.#\n\\ “\0", '"""', "'''", "[[", "]]", "", "= [", "\n[a.b]\n", "= {"]
    for _ in range(1000):
        text = plain
        for _ in range(rng.randrange(1, 4)):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(pieces) + text[at + rng.randrange(3) :]
        try:
            loads(text, "f")
        except InputError as error:
            refused += 1
            assert all(re.match(r"f(:\d+)?: ", each) for each in error.problems)
    assert refused > 500


def test_a_result_given_in_place_of_a_study_is_named_as_json(error):
    assert "is JSON" in str(error(loads, '{\n  "format": 1\n}\n'))


def test_a_spectrum_is_read_from_beside_the_study_and_only_there(tmp_path, error):
    text = examples.text("countershaft") + '[[case]]\nspectrum = "duty.csv"\n'
    (tmp_path / "a.toml").write_text(text, encoding="utf-8")
    (tmp_path / "duty.csv").write_text("factor,share [%]\n1.5,10\n0.5,30\nTotal,40\n")
    assert [case.share for case in load(tmp_path / "a.toml").cases] == [0.6, 0.1, 0.3]
    assert "only from a study that is a file" in str(error(loads, text))
    (tmp_path / "duty.csv").write_text("name,factor,share\nlow,0.5,0.2\nhigh,1.5,0.2\nmean,1,0.2\n")
    assert "duty.csv:4: may be a load level" in str(error(load, tmp_path / "a.toml"))


def spectrum_shares(folder, rows):
    text = examples.text("countershaft") + '[[case]]\nspectrum = "duty.csv"\n'
    (folder / "a.toml").write_text(text, encoding="utf-8")
    (folder / "duty.csv").write_text("name,factor,share [%]\n" + rows, encoding="utf-8")
    return [case.share for case in load(folder / "a.toml").cases]


@pytest.mark.parametrize("last", [",,40", ",2,40", "Yhteensä,2.0,40 %"])
def test_a_spectrum_that_may_end_with_its_sums_is_refused(tmp_path, error, last):
    refusal = error(spectrum_shares, tmp_path, f"high,1.5,10\nlow,0.5,30\n{last}\n")
    assert "duty.csv:4: may be a load level, or the sum" in str(refusal)
    moved = spectrum_shares(tmp_path, f"{last}\nhigh,1.5,10\nlow,0.5,30\n")
    assert moved == [0.2, 0.4, 0.1, 0.3]


@pytest.mark.parametrize("last", ["rated,,40", ",1,40", ",2,35"])
def test_one_sum_in_a_level_of_a_spectrum_is_chance(tmp_path, last):
    assert len(spectrum_shares(tmp_path, f"high,1.5,10\nlow,0.5,30\n{last}\n")) == 4
