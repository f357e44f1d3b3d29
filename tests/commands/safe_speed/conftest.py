import pytest

import icefem
from icefem.examples import example_path


@pytest.fixture(scope="session")
def bow():
    """The example on a very coarse mesh."""
    return lambda changes=None: icefem.read_case(
        example_path("safe-speed"), {"model.mesh_mm": 200} | (changes or {})
    )
