"""Figures as Markdown."""

import math


def figure(value, unit=""):
    """Three significant digits, but every digit before the point."""
    decimals = max(0, 2 - math.floor(math.log10(abs(value)))) if value != int(value) else 0
    return f"{value:,.{decimals}f} {unit}".rstrip()


def times(larger, smaller):
    return f"{figure(larger / smaller)}×" if smaller else ""


def goal(text, met):
    return f"{text}: {'met' if met else '**missed**'}"


def table(title, heading, rows):
    lines = [heading, ["---"] * len(heading), *rows]
    padded = ([*line, *[""] * (len(heading) - len(line))] for line in lines)
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(line)} |" for line in padded)])
