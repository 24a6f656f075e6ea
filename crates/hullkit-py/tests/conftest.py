import os
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.fixture
def corpus():
    beside = Path(__file__).parents[4] / "shared" / "corpus"
    root = Path(os.environ.get("HULLKIT_CORPUS", beside))
    if not root.is_dir():
        assert "HULLKIT_REQUIRE_CORPUS" not in os.environ, "the corpus is missing"
        pytest.skip("the corpus is absent")
    return root
