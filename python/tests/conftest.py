"""Data and helpers that the tests share. They run against the installed package."""

import os
import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture(scope="session")
def repository() -> Path:
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def points() -> np.ndarray:
    """60 points in three loose clusters."""
    random = np.random.default_rng(1)
    return random.normal(size=(60, 3)) + 6 * np.eye(3)[np.arange(60) % 3]


@pytest.fixture
def matrix(points: np.ndarray) -> np.ndarray:
    """Whole distances from 60 clients to 12 candidates, which every type holds exactly."""
    return np.round(10 * np.linalg.norm(points[:, None] - points[None, :12], axis=2))


@pytest.fixture(scope="session")
def command_path(repository: Path, tmp_path_factory: pytest.TempPathFactory) -> str:
    if given := os.environ.get("DUALFIT_COMMAND"):
        return given
    path = str(tmp_path_factory.mktemp("command") / "dualfit")
    subprocess.run(["go", "build", "-o", path, "./cmd/dualfit"], cwd=repository, check=True)
    return path


@pytest.fixture
def command(command_path: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Callable[[str], str]:
    """Runs the dualfit command in the test's own folder, and returns its standard output."""
    monkeypatch.chdir(tmp_path)
    return lambda arguments: subprocess.check_output([command_path, *arguments.split()], text=True)


@pytest.fixture
def fresh_python(tmp_path: Path) -> Callable[[str], str]:
    """Runs a script in a process that has not yet loaded the library. The time limit only catches a hang."""

    def run(script: str) -> str:
        path = tmp_path / "script.py"
        path.write_text("import numpy as np\nimport dualfit\n" + textwrap.dedent(script))
        return subprocess.check_output([sys.executable, str(path)], cwd=tmp_path, text=True, timeout=600).strip()

    return run
