"""The Python examples of the docs run."""

import re
from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples(page: str, repository: Path, fresh_python: Callable[[str], str]) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (repository / page).read_text(), re.DOTALL)
    assert "Proven lower bound" in fresh_python("".join(blocks))
