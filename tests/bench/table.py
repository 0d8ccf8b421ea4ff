"""Figures as Markdown."""

import math
from collections import namedtuple


def figure(value, unit=""):
    """Three significant digits, but every digit before the point."""
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value != int(value) else 0
    return f"{value:,.{decimals}f} {unit}".rstrip()


def times(larger, smaller):
    return f"{figure(larger / smaller)}×" if smaller else ""


Goal = namedtuple("Goal", "text met")


def goal(text, met):
    """A cell that takes no room in its table. If it is missed, a line below the table says so."""
    return Goal(text, met)


def table(title, heading, rows):
    figures = [[cell for cell in row if not isinstance(cell, Goal)] for row in rows]
    lines = [heading, ["---"] * len(heading), *figures]
    padded = ([*line, *[""] * len(heading)][:len(heading)] for line in lines)
    misses = [f"\n**Missed** ({', '.join(shown[:2])}): {cell.text}."
              for row, shown in zip(rows, figures) for cell in row
              if isinstance(cell, Goal) and not cell.met]
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(line)} |" for line in padded), *misses])
