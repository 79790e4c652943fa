"""The directive ``error-budget``: a table of `astro_positional.validate`, measured at build time.

Its content, if it has any, names the rows, one name or part of a name a line.
"""

from docutils import nodes
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective

import astro_positional as ap

COLUMNS = ("Approximation", "RMS", "Max", "Bound", "Unit", "Reference", "Range")
WIDTHS = (24, 8, 8, 8, 8, 18, 26)


def _row(cells):
    return nodes.row("", *(nodes.entry("", nodes.paragraph(text=cell)) for cell in cells))


def _figure(value):
    return f"{float(f'{value:.3g}'):g}"


class ErrorBudget(SphinxDirective):
    has_content = True

    def run(self):
        self.env.note_reread()  # the figures follow the code, not this page
        budget = ap.validate(formulas=[line for line in self.content if line.strip()] or None)
        body = nodes.tbody()
        for row in budget:
            if not row["holds"]:
                logging.getLogger(__name__).warning(
                    "%s breaks its bound", row["formula"], location=self.get_location()
                )
            figures = [_figure(row[name]) for name in ("rms", "max", "bound")]
            name = row["formula"].replace(".", ".\N{ZERO WIDTH SPACE}")  # lets a long name wrap
            body += _row([name, *figures, *map(str, row["unit", "reference", "range"])])
        columns = [nodes.colspec(colwidth=width) for width in WIDTHS]
        group = nodes.tgroup("", *columns, nodes.thead("", _row(COLUMNS)), body, cols=len(COLUMNS))
        return [nodes.table("", group, classes=["colwidths-given", "error-budget"])]


def setup(app):
    app.add_directive("error-budget", ErrorBudget)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
