"""A file in a code page is read as it was written, or refused."""

import pytest

from shaftopt.study.io.decoding import decode


def table(*names):
    return "name,speed [rpm]\n" + "".join(f"{name},1450\n" for name in names)


@pytest.mark.parametrize(
    "names",
    [
        "ポンプ",
        "起動 定格",
        "低 中",
        "高",
        "通常運転 逆転",
        "定格100% 回転数rpm",
        "ケースA",
        "表示",
        "冷却水ﾎﾟﾝﾌﾟ 定常運転",
    ],
)
def test_shift_jis_is_read(names):
    text = table(*names.split())
    assert decode(text.encode("cp932"), "a.csv") == text


WESTERN = (
    "Siège|Größe|l’été|l’à|pump’s|“A”|„Nenn“|A–B|thrust –x|Ø20–Ø30|"
    "Šiška|Œuvre|ƒn|½°|µm|à|××|5 €|É|«Ø»x|Þú ert|•A"
)


@pytest.mark.parametrize("name", WESTERN.split("|"))
def test_windows_1252_is_not_taken_for_another_script(name):
    assert decode(table(name).encode("cp1252"), "a.csv") == table(name)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(("Вал", "cp1251"), ("中", "gbk"), ("额定", "gbk"), ("축", "cp949"), ("ﾌｧﾝ", "cp932")),
        *(("Gehäuse", "cp850"), ("Arrêt", "cp850")),
    ],
)
def test_a_name_in_another_code_page_is_refused(error, name, encoding):
    message = str(error(decode, table("start", name).encode(encoding), "a.csv"))
    assert message.startswith("a.csv:3:") and "Save it as UTF-8" in message


def test_a_short_comment_in_another_code_page_does_no_harm():
    assert decode('a = 1  # "Вал"'.encode("cp1251"), "a.toml").startswith("a = 1  #")
