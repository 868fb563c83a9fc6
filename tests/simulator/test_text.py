import pytest

from ude3_client._formats.text import read_text

TEXT = "width = 3 µm\ncost = 5 €\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_ordinary_encoding_and_line_ending_reads_alike(encoding, newline):
    assert read_text(TEXT.replace("\n", newline).encode(encoding)) == TEXT


def test_a_log_that_mixes_utf8_and_cp1252_keeps_both():
    assert read_text("µ\n".encode() + "°\n".encode("cp1252")) == "µ\n°\n"


def test_a_few_nul_bytes_do_not_make_a_file_utf16():
    assert read_text(b"\0\0\0\0mass = 3\n").endswith("mass = 3\n")
