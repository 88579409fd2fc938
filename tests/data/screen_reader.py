"""Sees the viewer as a screen reader does, through AT-SPI.

Prints the role and the name of each widget. With an argument, presses the widget of that name instead.
"""

import sys
from collections.abc import Iterator

import pyatspi


def widgets(parent: pyatspi.Accessible) -> Iterator[pyatspi.Accessible]:
    for child in parent:
        if child is not None:
            yield child
            yield from widgets(child)


for widget in widgets(pyatspi.Registry.getDesktop(0)):
    if len(sys.argv) == 1:
        print(f"{widget.getRoleName()}: {widget.name}")
    elif widget.name == sys.argv[1]:
        widget.queryAction().doAction(0)
        break
