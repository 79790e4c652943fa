import pytest

import astro_positional as ap


@pytest.fixture(scope="session")
def budget():
    """The default run."""
    return ap.validate()
