"""An answer and its proof. The library writes the report and the files, as it does for the command."""

import math
import os
import pathlib
import shutil
from dataclasses import dataclass, fields

import numpy as np

from . import _arrays, _library
from ._data import Measure, Prepared, Rows, pick
from ._packed import Cells
from ._types import Array, Floats, Indices, Path, Record


@dataclass(frozen=True)
class Origin:
    """What a result knows of its problem. It holds the centres' rows, and no other data."""

    options: Record
    measure: Measure
    candidates: int
    center_rows: Rows | None
    names: list[str] | None = None
    clients: int = 0


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """An answer and its proof. The fields are the keys of the result file. It prints as the command's report."""

    centers: Indices
    """Distinct candidates, ascending. It is empty for free centres."""
    labels: Indices
    """For each client, the position of its centre in centers or centroids. An outlier has -1."""
    cost: float
    lower_bound: float
    """It is proven that no answer costs less."""
    gap: float
    """cost / lower_bound - 1."""
    stop: str
    """Why the search ended: optimal, gap, effort, stalled, time-limit, cancelled or infeasible."""
    dual: Floats
    """The proof of lower_bound, one number for each client."""
    factor_proven: bool
    kernels: str
    seconds: dict[str, float]
    centroids: Floats | None = None
    """With centers="free", a row of coordinates for each centre."""
    loads: Floats | None = None
    """Under limits, the demand that each centre serves."""
    nodes: int = 0
    certificate: Record | None = None
    """The proof that no answer exists. Such a result has no centres, labels or dual, and its cost and bound are 0."""
    short_of_memory: bool = False
    alpha: Floats | None = None
    opened: Indices | None = None
    extra: int = 0
    branch: str = ""
    integer_costs: bool = False

    distances: Floats | None = None
    """Each client's distance to its centre, never squared. A result that was loaded has none."""
    center_names: list[str] | None = None
    proof: bytes | pathlib.Path | None = None
    """The tree of the effort "exact", or the file that holds it."""
    _origin: Origin

    def __repr__(self) -> str:
        return bytes(self._show("report")["arrays"]["text"]).decode().rstrip("\n")

    def save(self, path: Path) -> None:
        """Writes the result file, or for a name that ends in .csv each row's centre and distance.

        The tree of the effort "exact" goes beside a result file, as NAME.proof.
        """
        path = pathlib.Path(path)
        form = path.suffix.lower().lstrip(".")
        if form not in ("json", "csv"):
            raise ValueError(f"path: found {str(path)!r}, expected a name that ends in .json or .csv")
        self._show(form, path=_library.as_bytes(os.fsencode(path)))
        if form == "json":
            self._save_proof(path.with_suffix(".proof"))

    def _save_proof(self, path: pathlib.Path) -> None:
        if isinstance(self.proof, bytes):
            path.write_bytes(self.proof)
        elif self.proof is not None and not (path.exists() and path.samefile(self.proof)):
            shutil.copyfile(self.proof, path)

    def _dims(self) -> tuple[int, int]:
        """Returns the numbers of clients and candidates."""
        return len(self.labels) or self._origin.clients, self._origin.candidates

    def _claims(self) -> tuple[Record, dict[str, Array]]:
        """Returns the fields of Go's Result, as they cross. A caller may have replaced them with anything."""
        claims: Record = {}
        for name in GO_FIELDS:
            value = getattr(self, name)
            if isinstance(value, np.ndarray | list | tuple):
                value = _arrays.numbers(name, value)
                value = np.require(value, np.float64 if value.dtype.kind == "f" else np.int64, ["C", "A"]) if value.size else None
            claims[name] = value.item() if isinstance(value, np.generic) else value
        plain, arrays = _library.split(claims)
        return plain | {"gap": None if self.gap == math.inf else plain["gap"]}, arrays

    def _show(self, form: str, **arrays: Array) -> Record:
        origin = self._origin
        options, option_arrays = _library.split(origin.options)
        claims, claim_arrays = self._claims()
        request: Record = {"form": form, "options": options, "result": claims, "input": origin.measure.input}
        request |= {"clients": self._dims()[0], "candidates": origin.candidates, "names": origin.names}
        # The command checks saved names against its input, and a file of numbers has none.
        if form != "json" or origin.measure.input["input"] == "strings":
            request["center_names"] = self.center_names
        if origin.measure.input["input"] == "strings" and origin.center_rows != self.center_names:
            request["center_strings"] = origin.center_rows
        if self.distances is not None:
            arrays["distances"] = self.distances
        if isinstance(origin.center_rows, np.ndarray) and self.centroids is None:
            arrays["center_coordinates"] = origin.center_rows
        if isinstance(origin.center_rows, Cells) and form == "json":
            request["center_cells"] = origin.center_rows.record()
        return _library.run("show", request, option_arrays | claim_arrays | arrays)


GO_FIELDS = [field.name for field in fields(Result) if field.name not in ("distances", "center_names", "proof", "_origin")]


def _go_fields(reply: Record) -> Record:
    values = reply["result"] | reply["arrays"]
    values = {name: values[name] for name in GO_FIELDS if name in values}
    for name, cell in (("centers", "int64"), ("labels", "int64"), ("dual", "float64")):
        if values.get(name) is None:
            values[name] = np.empty(0, cell)
    for name in ("cost", "lower_bound", "gap"):
        values[name] = math.inf if values[name] is None else float(values[name])
    return values


def result_of(reply: Record, prepared: Prepared, options: Record, proof_path: pathlib.Path | None) -> Result:
    """Makes a result of the reply to a solve."""
    values, arrays = _go_fields(reply), reply["arrays"]
    centers, center_rows, center_names = values["centers"], values.get("centroids"), None
    if len(centers) and prepared.candidate_rows is not None:
        center_rows = pick(prepared.candidate_rows, centers)
    if len(centers) and prepared.candidate_names is not None:
        center_names = [prepared.candidate_names[center] for center in centers]
    measure = Measure(reply["input"], prepared.measure.function)
    tree_path = proof_path if options["effort"] == "exact" else None
    return Result(
        **values,
        distances=arrays.get("distances"),
        center_names=center_names,
        proof=arrays["proof"].tobytes() if "proof" in arrays else tree_path,
        _origin=Origin(options, measure, prepared.candidates, center_rows, prepared.names, prepared.clients),
    )


def load(path: Path) -> Result:
    """Reads a result file, of the command's or of Result.save. It checks no claim: verify does."""
    path = pathlib.Path(path)
    reply = _library.run("load", {}, {"file": _library.as_bytes(path.read_bytes())})
    values, described, center_names = _go_fields(reply), reply["input"], reply.get("center_names")
    center_rows = values.get("centroids", reply["arrays"].get("center_coordinates"))
    if "center_cells" in reply:
        center_rows = Cells.of_record(reply["center_cells"])
    if described["input"] == "strings":
        center_rows = reply.get("center_strings", center_names)
    else:  # whatever kind of file the command read, Python holds points or a matrix
        is_points = center_rows is not None
        if values["stop"] == "infeasible":
            is_points = described["input"] == "points" or described.get("has_coordinates", False)
        described["input"] = "points" if is_points else "matrix"
    proof = path.with_suffix(".proof").absolute()
    return Result(
        **values,
        center_names=center_names,
        proof=proof if values.get("nodes") and proof.exists() else None,
        _origin=Origin(reply["options"], Measure(described), reply["candidates"], center_rows, clients=reply.get("clients", 0)),
    )
