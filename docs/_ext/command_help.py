"""``.. command-help:: NAME`` shows what ``astro-positional NAME --help`` prints."""

import contextlib
import io

from docutils import nodes
from docutils.parsers.rst import Directive

from astro_positional.cli import main


class CommandHelp(Directive):
    required_arguments = 1

    def run(self):
        with contextlib.redirect_stdout(io.StringIO()) as text:
            status = main([self.arguments[0], "--help"])
        if status:
            raise self.error(f"there is no command {self.arguments[0]}")
        return [nodes.literal_block(text=text.getvalue(), language="text")]


def setup(app):
    app.add_directive("command-help", CommandHelp)
    return {"parallel_read_safe": True}
