import io
import sys

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from layered_routing import LayeredRoutingError, LayeredRoutingWarning
from layered_routing.files.source import Source, read_source
from layered_routing.support import limits

pytestmark = pytest.mark.filterwarnings("error::layered_routing.LayeredRoutingWarning")


def text_of(data):
    return Source.from_bytes(data, "in").text


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", ["Zoë,東京\n一,😀\n", "[[0, 1]]", "0,1"])
def test_every_form_of_unicode(text, encoding, mark):
    assert text_of((mark + text).encode(encoding)) == text


@given(st.text("ab ,->\n€µ°×ÇÄÖé✓─東Ж😀"))
@example("Ça -> gamma\n€5 -> api")
@example("ÄÖÜ -> ÄÖÜ\nµs -> São Paulo")
@example("charset=cp1252 é")
def test_utf8_is_never_taken_for_anything_else(text):
    text = f"a,{text}\n"
    assert text_of(text.encode()) == text


def test_line_endings():
    assert text_of(b"a\r\nb\rc\nd\x1a") == "a\nb\nc\nd"


@pytest.mark.parametrize("text", ["a\nZoë €5", "€5,Zoë\nÄÖÜ,Müller\n", '[["½","°C"],["±","ÄÖÜ"]]'])
def test_windows_1252_is_the_last_resort_and_says_so(text):
    with pytest.warns(LayeredRoutingWarning, match="in: .* Windows-1252.* --encoding"):
        assert text_of(text.encode("cp1252")) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ('<?xml version="1.0" encoding="Shift_JIS"?><a>東京</a>', "shift_jis"),
        ("<?xml version='1.0' encoding='ISO-8859-1'?><a>Ã©</a>", "latin-1"),
        ('<?xml version="1.0" encoding="UTF-16"?><a>é</a>', "utf-8"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "utf-16"),
        ('\n<?xml version="1.0" encoding="ISO-8859-1"?><a>€</a>', "cp1252"),
        ("é,charset=latin1", "utf-8"),
    ],
)
def test_declared_encodings(text, encoding):
    assert text_of(text.encode(encoding)) == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Склад,Цех", "cp1251"),
        ("東京,大阪", "Shift_JIS"),
        ('<?xml version="1.0" encoding="ISO-8859-1"?><a>Łódź</a>', "windows-1250"),
        ("Ã©", "latin-1"),
    ],
)
def test_a_stated_encoding_yields_only_to_a_byte_order_mark(text, encoding):
    for data in (text.encode(encoding), text.encode("utf-8-sig")):
        assert Source.from_bytes(data, "in", encoding).text == text


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("utf-8", "line 2: not valid utf-8; .* --encoding"),
        *((name, "unknown encoding") for name in ("klingon", "rot13", "idna", "", "a\0", 1251)),
    ],
)
def test_a_wrong_encoding_is_refused(encoding, cause):
    with pytest.raises(LayeredRoutingError, match=cause):
        Source.from_bytes(b"a\n\xe9", "in", encoding)


def test_a_stray_zero_byte_does_not_make_utf16():
    assert text_of(b"a,b\0\n") == "a,b\0\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("表示、a".encode("cp932"), "not text in Unicode or Windows-1252; .* --encoding"),
        ("a,b".encode("utf-16")[:-1], "not text in Unicode"),
        (b"PK\x03\x04rest", "save the sheet as CSV"),
        (b'<?xml version="1.0" encoding="klingon"?>\xe9', "unknown encoding 'klingon'"),
        (b'<?xml version="1.0" encoding="zlib"?>\xe9', "unknown encoding 'zlib'"),
        (b"```csv\n0,1\n```", "code fence"),
    ],
)
def test_refusals(data, cause):
    with pytest.raises(LayeredRoutingError, match=f"^in: .*{cause}"):
        text_of(data)


def test_a_file(tmp_path):
    path = tmp_path / "EDGES.CSV"
    path.write_bytes(b"0,1\r\n")
    assert read_source(path) == Source(str(path), ".csv", b"0,1\r\n", "0,1\n")


def test_a_missing_file(tmp_path):
    with pytest.raises(LayeredRoutingError, match=r"none\.csv: cannot be read: No such file"):
        read_source(tmp_path / "none.csv")


def test_the_size_limit_holds_for_files_and_pipes(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    data = b"x" * (2**20 + 1)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    (tmp_path / "big").write_bytes(data)
    for path in ("-", tmp_path / "big"):
        with pytest.raises(LayeredRoutingError, match="larger than the limit of 1 MiB"):
            read_source(path)
