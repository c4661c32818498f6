"""Reading time and memory against file size, and how soon a limit is refused: python benchmarks/reading.py

Each layout is read at two sizes, one four times the other, so linear growth gives ratios near 4.
"""

import io
import time
import tracemalloc
import zipfile
from collections.abc import Callable

import numpy as np
from openpyxl import Workbook

from engine import InputError, Instance
from engine.files import read_bytes
from engine.files.knapsack.writing import to_orlib
from engine.files.writing import to_csv
from engine.problems.knapsack.generate import chu_beasley

SIZES = (5_000, 20_000)


def listed(numbers: np.ndarray, separator: str = " ") -> str:
    return separator.join(map(str, numbers.astype(int).ravel().tolist()))


def rows(*columns: np.ndarray, separator: str = " ") -> str:
    return "".join(listed(row, separator) + "\n" for row in np.column_stack(columns))


def workbook(made: Instance) -> bytes:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(["item", "profit", *made.resource_names])
    for name, profit, weights in zip(made.item_names, made.profits, made.weights.T.tolist(), strict=True):
        sheet.append([name, profit, *weights])
    sheet.append(["capacity", None, *made.capacities])
    book.save(out := io.BytesIO())
    return out.getvalue()


def files(n: int) -> dict[str, bytes]:
    made = chu_beasley(n, 30)
    p, w, b, ids = made.profits, made.weights, made.capacities, np.arange(n)
    sac94 = f"30 {n}\n{listed(p)}\n{listed(b)}\n{listed(w)}\n0\n"
    euros = "".join(f"Stück {k};{k},5 €;{k % 97},25 kg\n" for k in range(n))
    texts = {
        "sac94, 30 resources": sac94,
        "mknap2, 30 resources": "problem A.DAT\n" + sac94,
        "minizinc, 30 resources": f"N={n};M=30;c=[{listed(p, ',')}];b=[{listed(b, ',')}];a=[{listed(w, ',')}];",
        "pairs": f"{n} 99\n" + rows(p, w[0]),
        "numbered": f"{n}\n{rows(ids, p, w[0])}99\n",
        "pisinger": f"a\nn {n}\nc 99\nz 0\n" + rows(ids, p, w[0], 0 * ids, separator=","),
        "CSV with units": f"Name;Wert;Gewicht\n{euros}Kapazität;;99\n",
        "CSV, every name a keyword": "item,profit,weight,max\n" + "".join(f"Total {k},2,3,9\n" for k in range(n)),
        "orlib, many problems": f"{n // 4}\n" + "2 1 0\n1 2\n3 4\n5\n" * (n // 4),
    }
    return {
        "orlib, 30 resources": to_orlib(made),
        **{name: text.encode() for name, text in texts.items()},
        "CSV, 30 resources": to_csv(made),
        "xlsx, 3 resources": workbook(chu_beasley(n, 3)),
    }


def too_large() -> dict[str, bytes]:
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 300_000_000)
    heading = b"profit" + b",weight" * 200 + b"\n"
    return {
        "a billion items in the header of 49 MB": b"1000000000 5 0\n" + b"1 " * 24_500_000,
        "12 million rows": b"profit,weight\n" + b"1,2\n" * 12_000_000,
        "20,001 rows of 200 resources": heading + (b"123," * 200 + b"1\n") * 20_001,
        "one row of 49 MB": b"profit" + b",1" * 24_500_000,
        "a file of 51 MB": b"1 " * 25_500_000,
        "a workbook that unpacks to 300 MB": bomb.getvalue(),
    }


def seconds(job: Callable[[bytes], object], data: bytes) -> float:
    """The least processor time of three tries."""
    times = []
    for _ in range(3):
        start = time.process_time()
        job(data)
        times.append(time.process_time() - start)
    return min(times)


def read(data: bytes) -> None:
    read_bytes(data, "file")


def refuse(data: bytes) -> None:
    try:
        read(data)
    except InputError as error:
        if "limit" in str(error):
            return
    raise AssertionError("no limit was named")


def peak(data: bytes) -> int:
    tracemalloc.start()
    read(data)
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most


def main() -> None:
    small, large = map(files, SIZES)
    print(f"{'':26}{'seconds':>9}{'ratio':>7}{'MB':>7}{'ratio':>7}   ({SIZES[1]:,} items against {SIZES[0]:,})")
    for name in small:
        (t0, m0), (t1, m1) = ((seconds(read, data), peak(data)) for data in (small[name], large[name]))
        print(f"{name:26}{t1:9.3f}{t1 / t0:7.1f}{m1 / 1e6:7.1f}{m1 / m0:7.1f}")
    for name, data in too_large().items():
        print(f"refused in {seconds(refuse, data):.2f} s: {name}")


if __name__ == "__main__":
    main()
