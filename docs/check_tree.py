"""Checks the tree of an exact solve, in exact arithmetic and with nothing of dualfit's.

    python3 check_tree.py MATRIX.csv RESULT.json RESULT.proof

MATRIX.csv holds distances, with a row per client, a row of names above and a column of names
to the left. The result must not be rounded or squared. exact.md explains each step.
"""

import csv
import json
import math
import sys
import zlib
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

MAGIC = b"dualfit tree 1\n"
MOST = 2**53


@dataclass
class Node:
    centers: set[int]
    free: set[int]
    bound: float  # a whole number of units, or infinity


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"refused: expected {claim}")


def number() -> int:
    value, shift = 0, 0
    while True:
        byte = next(stream)
        value |= (byte & 127) << shift
        shift += 7
        if byte < 128:
            return (value >> 1) ^ -(value & 1)


def in_units(weight: float, amount: float) -> int:
    if weight == 0:
        return 0
    return MOST if amount == math.inf else min(math.floor(Fraction(weight) * Fraction(amount) / unit), MOST)


def use_levels(node: Node) -> float:
    """Raises the node's bound and makes its fixings. Returns the least bound of what they drop."""
    used = [min(max(level[j], 0), reach[j], *(cost[j][i] for i in node.centers)) for j in clients]
    net = {i: sum(max(used[j] - cost[j][i], 0) for j in clients) - opening[i] for i in node.free}
    room = k - len(node.centers) if k else len(net) + 1
    ranked = [math.inf, *sorted((max(value, 0) for value in net.values()), reverse=True), *[0] * (room + 1)]
    bound = sum(used) + sum(opening[i] for i in node.centers) - sum(ranked[1 : room + 1])
    node.bound = max(node.bound, bound) if node.centers or node.free else math.inf
    dropped = math.inf
    for i in net if 0 <= bound < target else []:
        if_in, if_out = bound + ranked[room] - net[i], bound + net[i] - ranked[room + 1]
        if max(if_in, if_out) >= target:
            dropped = min(dropped, max(if_in, if_out))
            node.free.remove(i)
            if if_out >= target:
                node.centers.add(i)
    return dropped


def dual_bound() -> Fraction:
    """Returns the bound of proof.md. Where that already meets the cost, the tree is a bare leaf."""
    dual = [Fraction(value) for value in result["dual"]]
    bids = [sum(Fraction(weights[j]) * (dual[j] - Fraction(matrix[j][i])) for j in clients if matrix[j][i] < dual[j]) for i in candidates]
    net = [bids[i] - Fraction(prices[i]) for i in candidates]
    others = sorted((net[i] for i in candidates if i not in fixed and net[i] > 0), reverse=True)
    collected = sum(net[i] for i in fixed) + sum(others[: k - len(fixed)] if k else others)
    return Fraction(sum(Fraction(weights[j]) * dual[j] for j in clients) - collected)


# The problem and the answer.
result = json.loads(Path(sys.argv[2]).read_text())
power = 2 if result["objective"] == "means" else 1
table = list(csv.reader(Path(sys.argv[1]).read_text().splitlines()))
distances = [[float(cell or "inf") for cell in row[1:]] for row in table[1:]]
greatest = result.get("max_distance", math.inf)
matrix = [[math.prod([d] * power) if d <= greatest else math.inf for d in row] for row in distances]
clients, candidates, k = range(len(matrix)), range(len(matrix[0])), result.get("k", 0)
weights = result.get("weights", [1] * len(clients))
prices = (result.get("opening_costs", [0]) * len(candidates))[: len(candidates)]
fixed, answer = set(result["fixed"]), set(result["centers"])
paid = sum(w * min(row[i] for i in answer) for w, row in zip(weights, matrix, strict=True) if w > 0) + sum(prices[i] for i in answer)
require(result["round"] == "none" and not result["squared"], "plain distances")
require(fixed <= answer <= set(candidates) and k in (0, len(answer)), "k centres that include the fixed ones")
require(math.isclose(paid, result["cost"], rel_tol=1e-9), "the cost of these centres")

# The tree.
file = Path(sys.argv[3]).read_bytes()
require(file.startswith(MAGIC) and zlib.crc32(file[:-4]) == int.from_bytes(file[-4:], "little"), "a whole proof file")
stream = iter(file[len(MAGIC) : -12])
require([number(), number(), number()] == [len(clients), len(candidates), k], "a tree for this problem")
unit = Fraction(2) ** -number()
cost = [[in_units(w, c) for c in row] for w, row in zip(weights, matrix, strict=True)]
opening = [in_units(1, price) for price in prices]
level, reach, surcharge = [0] * len(clients), [MOST] * len(clients), [0] * len(clients)
stack = [Node(fixed, set(candidates) - fixed, 0)]
postponed: dict[int, Node] = {}
originals: set[int] = set()
target, numbered, least = 0, 0, math.inf
while (kind := chr(next(stream))) != "Z":
    require((kind == "N") == (not stack) and kind in "CRTLBEPN", "a record that fits its place")
    if kind == "C":
        copy, original = number(), number()
        originals.add(original)
        require(copy not in originals, "a copy that is no original")
        require(original in stack[-1].centers or original in stack[-1].free and opening[original] <= opening[copy], "a stand-in")
        stack[-1].free.remove(copy)
        surcharge = [max(surcharge[j], cost[j][original] - cost[j][copy]) for j in clients]
    elif kind == "R":
        reach = [number() for _ in clients]
    elif kind == "T":
        target = number()
    elif kind == "L":
        step, j = 1 << number(), 0
        while j < len(clients):
            steps = number()
            level[j] += steps * step
            j += 1 if steps else 1 + max(number(), 0)
        least = min(least, use_levels(stack[-1]))
    elif kind == "B":
        candidate, parent = number(), stack[-1]
        require(k == 0 or len(parent.centers) < k, "room for another centre")
        parent.free.remove(candidate)
        stack.append(Node(parent.centers | {candidate}, set(parent.free), parent.bound))
    elif kind == "E":
        least = min(least, stack.pop().bound)
    elif kind == "P":
        postponed[numbered] = stack.pop()
        numbered += 1
    elif kind == "N":
        stack.append(postponed.pop(number()))
        level = [0] * len(clients)
require(not stack, "a leaf for every branch")

least = min([least, MOST, *(node.bound for node in postponed.values())])
proven = max((int(least) - sum(surcharge)) * unit, dual_bound())
amounts = [*weights, *prices, *(c for w, row in zip(weights, matrix, strict=True) if w > 0 for c in row)]
if all(amount == math.inf or amount % 1 == 0 for amount in amounts):
    proven = Fraction(math.ceil(proven))
require(result["lower_bound"] <= max(proven, 0), f"a lower bound of at most {float(proven)}")
print(f"The tree proves that no answer costs less than {float(proven):.12g}; this one costs {paid:.12g}.")
