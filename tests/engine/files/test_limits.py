import io
import tracemalloc
import zipfile

import pytest

from engine import InputError
from engine.files import read_bytes


def zipped(content):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", content)
    return out.getvalue()


@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: b"1\n1000000000 5 0\n1 2 3", "20,000 items"),
        (lambda: b"1000000000 5 0\n1 2 3", "20,000 items"),
        (lambda: b"1000000000 50\n1 2\n3 4", "20,000 items"),
        (lambda: b"5 1000000000\n1 2 3 4", "20,000 items"),
        (lambda: b"1000000000\n0 1 2\n1 3 4", "20,000 items"),
        (lambda: b"N=1000000000; M=1;", "20,000 items"),
        (lambda: b"a\nn 1000000000\nc 5\n", "20,000 items"),
        (lambda: b"100 201 0\n1 2 3", "200 constraints"),
        (lambda: b"1000000000\n5 5 0\n", "10,000 problems"),
        (lambda: b"profit,weight\n" + b"1,2\n" * 20_001, "20,000 items"),
        (lambda: b"profit,weight\n" + b"1,2\n" * 300_000, "20,000 items"),
        (lambda: b"profit" + b",weight" * 201 + b"\n1" + b",2" * 201, "200 constraints"),
        (lambda: b"profit" + b",weight" * 5000 + b"\n1" + b",2" * 5000, "200 constraints"),
        (lambda: b"profit" + b",1" * 500_000 + b"\nweight" + b",1" * 500_000, "20,000 items"),
        (lambda: b"1" * 50_000_001, "50 MB"),
        (lambda: zipped(b" " * 50_000_001), "Unpacked.* 50 MB"),
        (lambda: zipped(b"<row><c><v>1</v></c></row>" * 30_000), "20,000 items"),
        (lambda: zipped(b'<!DOCTYPE a [<!ENTITY b "c">]>'), "entities"),
    ],
)
def test_a_limit_is_named_before_much_is_allocated(make, limit):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=limit):
            read_bytes(data, "big")
        assert tracemalloc.get_traced_memory()[1] < 20_000_000
    finally:
        tracemalloc.stop()


def test_a_table_at_the_limit_is_read():
    data = b"item,profit,weight\n" + b"a,1,2\n" * 20_000 + b"total,20000,40000\ncapacity,,9\n"
    assert read_bytes(data, "big")[0].n == 20_000
