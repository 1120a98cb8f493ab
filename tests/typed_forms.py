"""AR4JA as people type it, and files that must be refused. The fuzzer starts from these too."""
import io

import numpy as np

AR4JA = np.array([[1, 0, 2, 0, 0], [0, 1, 3, 1, 1], [0, 2, 1, 2, 1]])
PLAIN = "1 0 2 0 0\n0 1 3 1 1\n0 2 1 2 1\n"
CSV = PLAIN.replace(" ", ",")
LATEX = "1 & 0 & 2 & 0 & 0 \\\\\n0 & 1 & 3 & 1 & 1 \\\\\n0 & 2 & 1 & 2 & 1\n"


def saved(save, array):
    file = io.BytesIO()
    save(file, array)
    return file.getvalue()


TEXTS = {
    "matlab": "B = [1 0 2 0 0; 0 1 3 1 1; 0 2 1 2 1];",
    "matlab-lines": "% AR4JA, 3 x 5\nB_1 = [1, 0, 2, ...\n 0, 0\n 0, 1, 3, 1, 1;\n0, 2, 1, 2, 1];",
    "matlab-printed": ">> B\n\nB =\n\n" + PLAIN.replace(" ", "     "),
    "numpy-str": str(AR4JA),
    "numpy-repr": repr(AR4JA.astype(np.uint8)),
    "numpy-floats": repr(AR4JA.astype(float)),
    "numpy-wrapped": np.array2string(AR4JA, max_line_width=9),
    "python": f"B = np.array({AR4JA.tolist()})",
    "list": str(AR4JA.tolist()),
    "mathematica": "{{1, 0, 2, 0, 0}, {0, 1, 3, 1, 1}, {0, 2, 1, 2, 1}}",
    "latex-bare": LATEX,
    "latex": f"\\mathbf{{B}}_{{35}} = \\begin{{bmatrix}}\n{LATEX}\\end{{bmatrix}} \\tag{{20}}",
    "latex-array": f"$\\left[\\begin{{array}}{{cc|c|cc}}\\hline {LATEX}\\end{{array}}\\right]$",
    "pdf": "B =\n⎡ 1 0 2 0 0 ⎤\n⎢ 0\u20091\u00a03 1 1 ⎥ (20)\n⎣ 0 2 1 2 1 ⎦\n",
    "markdown": "| s | s | p | t | t |\n|---|---|---|---|---|\n" + PLAIN.replace(" ", " | "),
    "csv-title": "My code of 2024,,,,\n,,,,\n" + CSV + ",,,,\n",
    "csv-labels": ",v1,v2,v3,v4,v5\n" + "".join(f"check {i},{row}\n".replace(" ", "")
                                                for i, row in enumerate(CSV.split())),
    "csv-remarks": CSV.replace("0,0\n", "0,0,,this is the only check of the first column\n"),
    "csv-quoted": "".join('"' + row.replace(",", '","') + '"\n' for row in CSV.split()),
    "csv-german": "sep=;\n" + PLAIN.replace(" ", ",0;"),
    "pandas": ",0,1,2,3,4\n" + "".join(f"{i},{row}\n" for i, row in enumerate(CSV.split())),
    "tabs": PLAIN.replace(" ", "\t"),
}

ORDINARY = {name: text.encode() for name, text in TEXTS.items()} | {
    "windows": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old-mac": PLAIN.replace("\n", "\r").encode(),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16-unmarked": PLAIN.encode("utf-16-le"),
    "cp1252": ("Matrice améliorée\n" + PLAIN).encode("cp1252"),
    "savetxt": saved(np.savetxt, AR4JA),
    "npy": saved(np.save, AR4JA),
    "npy-fortran": saved(np.save, np.asfortranarray(AR4JA.astype(">f4"))),
}

# With the cause that the message must name.
AMBIGUOUS = {
    "empty-cell": (CSV.replace("1,0,2", "1,,2").encode(), "line 1: a cell is empty"),
    "lost-cell": (CSV.replace("3", "#REF!").encode(), 'line 2: "#REF!" is not a number'),
    "letter-o": (PLAIN.replace("0 2 1", "O 2 1").encode(), "only 1 of its 3 rows have a label"),
    "letters": (PLAIN.replace("0 2 1 2 1", "O O l 2 1").encode(), "letters in place of numbers"),
    "last-cell": (PLAIN.replace("3 1 1", "3 1 l").encode(), "line 2: the matrix is ragged"),
    "fenced": (b'```\n{"matrix": [[1, 1]], "design_p": 0.1}', "must start with"),
    "joined": (PLAIN.replace(" ", "").encode(), "its entries must be apart"),
    "two": ((PLAIN + "and then\n" + PLAIN).encode(), "or a second begins"),
    "sums": ((PLAIN + "total 1 3 6 3 2\n").encode(), "a row of sums"),
    "dots": (PLAIN.replace("0 1 3 1 1", "...").encode(), "left out"),
    "minus": (PLAIN.replace("3", "\u22121").encode(), "not -1"),
    "half": (TEXTS["csv-german"].replace("3,0", "2,5").encode(), "2,5"),
    "npy-cut": (ORDINARY["npy"][:-8], "does not hold 15 entries"),
    "npy-flat": (saved(np.save, AR4JA.ravel()), "two dimensions"),
    "zip": (saved(np.savez, AR4JA), "ZIP"),
}
