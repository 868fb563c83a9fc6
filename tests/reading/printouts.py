"""Writes tables of known values as solvers print them, with all that gets between their rows."""

import random
from dataclasses import dataclass, field

NAMES = ["CL", "CD", "CM", "force", "stress", "temp", "flux", "power", "gain", "swing", "lag", "heat", "sag", "wear"]
PARTS = ["wing", "flap", "tail", "body", "gear", "pylon", "strut", "nose", "fin", "slat", "door", "pod", "boom", "rib"]
TOTALS = ["Total", "Net", "Sum", "Gesamt", "Overall", "aircraft", "Assembly", "ALL", "Somme", "combined", "Yhteensa"]
MESSAGES = [
    "Warning: {n} cells have a negative volume",
    "WARNING slow convergence at step {n}",
    "Solver is slow",
    "Mesh was adapted again",
    "Remeshing",
    "reversed flow in {n} faces on outlet {n}",
    "Checkpoint written to state_{n}.bin",
    "*** residual {x} exceeds limit ***",
    "Neighbor list builds = {n}",
    "CFL: {x}",
    "SHAKE stats on step {n}\nBond:    1   1    {x}     432\nAngle:   1   109.47   {x}    216",
    "Timing\nphase    seconds\nsolve    {x}\nwrite    {x}",
    "2026-03-01 12:00:{n} INFO the licence was renewed",
    "# restart at {x}",
    "{n} elements were refined in this pass",
    "Elapsed {x}",
]
FOOTERS = [
    "Loop time of {x} on {n} procs for {n} steps",
    "Converged in {n}",
    "1                  * * * END OF JOB * * *",
    "Elapsed time: {x} s",
    "Wall time {x}",
    "{n} warnings and 0 errors were found",
    "Run took {x} seconds",
    "End",
    "CPU   {x}",
]
PAGE_HEADERS = [
    "1    BRACKET            MARCH   3, 2026  SOLVER  1/ 1/24   PAGE  {page}\n     STATIC\n0          SUBCASE 1\n",
    "\f\nMyCode 4.2        run 17        Page {page}\n",
    "\n          - {page} -\n",
    "\fReport of 2026-03-01, sheet {page}",
    "1MYCODE VERSION 4.2     17 MAR 2026     SHEET {page}\n",
]
HAZARDS = ["pages", "messages", "totals", "footer", "wrapping"]


@dataclass
class Printout:
    text: str
    columns: dict[str, list[float]]  # the values of the rows, without any total
    numbers: dict[str, int]  # of each column
    totals: dict[str, float] = field(default_factory=dict)


def printout(seed, hazards=None):
    return _Printer(random.Random(seed), hazards).printout()


class _Printer:
    def __init__(self, rng, hazards):
        self.rng = rng
        self.hazards = {each for each in HAZARDS if rng.random() < 0.4} if hazards is None else set(hazards)
        self.first = rng.choice(["count", "time", "uneven", "label", "label", "none", "node"])
        if "wrapping" in self.hazards and self.first == "label":
            self.first = "count"
        self.names = rng.sample(NAMES, rng.randint(4, 11) if "wrapping" in self.hazards else rng.randint(2, 5))
        self.per_line = rng.randint(2, 4) if "wrapping" in self.hazards else 99
        self.gap = rng.choice(["padded", "padded", "padded", " ", ",", "\t", ";"])
        one_format = rng.choice([None, "{:.4e}", "{:.3f}", "{:.5g}"])
        self.formats = [
            one_format or rng.choice(["{:.4e}", "{:.3f}", "{:.1f}", "{:.5g}", "{:.0f}"]) for _ in self.names
        ]
        self.comment = "# " * (rng.random() < 0.2)

    def printout(self):
        rng = self.rng
        count = rng.choice([1, 2, 3, 4, 6, 9, 14])
        ranges = [(10 ** rng.uniform(0, 3), rng.choice([0.05, -1, 0.9])) for _ in self.names]
        exact = [[scale * rng.uniform(low, 1) for scale, low in ranges] for _ in range(count)]
        rows = [[*first, *self.cells(values)] for first, values in zip(self.firsts(count), exact, strict=True)]
        lead = {"count": ["Iter"], "label": ["part"], "none": [], "node": ["node"]}.get(self.first, ["time"])
        header = [self.comment + line for line in self.lines([*lead, *self.names])]
        lines = [*rng.choice([[], ["Results of run 17", ""], ["MyCode 4.2"]]), *header, *self.rule(0.3)]
        page = rng.choice(PAGE_HEADERS)
        if "pages" in self.hazards and rng.random() < 0.7:
            lines.insert(0, page.format(page=1))
        lines += self.body(rows, header, page)
        totals = {}
        if "totals" in self.hazards and lead and "wrapping" not in self.hazards:
            sums = self.cells([sum(column) for column in zip(*exact, strict=True)])
            lines += [*self.rule(0.5), *self.lines([rng.choice(TOTALS), *sums])]
            totals = dict(zip(self.names, map(float, sums), strict=True))
        if "footer" in self.hazards:
            lines += [*rng.choice([[], [""]]), self.fill(rng.choice(FOOTERS))]
        numbers = {name: len(lead) + place for place, name in enumerate(self.names, 1)}
        columns = {name: [float(row[number - 1]) for row in rows] for name, number in numbers.items()}
        return Printout("\n".join(lines) + "\n", columns, numbers, totals if self.first == "label" else {})

    def body(self, rows, header, page):
        rng, lines = self.rng, []
        repeats, length = rng.random() < 0.6, rng.randint(2, 5)
        for index, row in enumerate(rows):
            if "pages" in self.hazards and index and index % length == 0:
                lines += [page.format(page=1 + index // length), *(header if repeats else [])]
            for line in self.lines(row):
                if "messages" in self.hazards and lines and rng.random() < 0.2:
                    lines.append(self.fill(rng.choice(MESSAGES)))
                lines.append(line)
        return lines

    def firsts(self, count):
        rng = self.rng
        if self.first == "label":
            return [[name] for name in rng.sample(PARTS, count)]
        if self.first == "node":
            return [[str(number)] for number in rng.sample(range(1, 900), count)]
        if self.first == "uneven":
            return [[f"{time:.4f}"] for time in sorted(rng.uniform(0, 9) for _ in range(count))]
        step = rng.choice([1, 50])
        numbers = [[str(step * (1 + i))] if self.first == "count" else [f"{0.25 * i:.2f}"] for i in range(count)]
        return [[]] * count if self.first == "none" else numbers

    def cells(self, values):
        return [form.format(value) for form, value in zip(self.formats, values, strict=True)]

    def lines(self, cells):
        parts = (cells[start : start + self.per_line] for start in range(0, len(cells), self.per_line))
        return ["".join(f"{x:>13}" for x in part) if self.gap == "padded" else self.gap.join(part) for part in parts]

    def rule(self, chance):
        return ["-" * 40] * (self.rng.random() < chance)

    def fill(self, text):
        return text.format(n=self.rng.randint(2, 59), x=f"{self.rng.uniform(0.1, 90):.3f}")
