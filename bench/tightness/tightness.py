"""Solves the linear program of one problem by HiGHS, for `bench tightness`.

Standard input holds a line of JSON, and then each client's weighted costs as little-endian float64.
Pairs join the program as pricing finds them, until its value is within a small share of the bound
that its dual gives over all pairs. That value is printed, so it is never too low.
"""

import json
import sys
from typing import TypedDict

import highspy
import numpy as np
import scipy.sparse
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
TOLERANCE = 1e-3


class Question(TypedDict):
    k: int
    fixed: list[int]
    outliers: int
    opening: list[float]  # these three are for each candidate
    least: list[float]
    most: list[float]
    demand: list[float]  # these three are for each client; an answer and its dual give a start
    served_by: list[int]
    level: list[float]


def solve_on(question: Question, costs: Floats, pairs: Mask, ceiling: Floats) -> tuple[float, Floats, Mask]:
    """Returns the value and the levels with some pairs alone, and the clients who pay their ceiling to stay away."""
    clients = len(costs)
    sites = np.union1d(np.flatnonzero(pairs.any(axis=0)), question["fixed"]).astype(int)
    client, site = np.nonzero(pairs[:, sites])
    count = len(client)
    columns = np.arange(count)

    def entries(values: Floats, rows: NDArray[np.intp], height: int) -> scipy.sparse.coo_array:
        return scipy.sparse.coo_array((values, (rows, columns)), shape=(height, count))

    ones = np.ones(count)
    load = entries(np.array(question["demand"], dtype=float)[client], site, len(sites))
    # The columns are the pairs, the sites, and the outliers followed by those who stay away. Each block of rows has its range.
    k = question["k"]
    blocks = [
        ([entries(ones, client, clients), None, scipy.sparse.hstack([scipy.sparse.eye_array(clients)] * 2)], 1, 1),
        ([scipy.sparse.eye_array(count), -entries(ones, site, len(sites)).T, None], -np.inf, 0),
        ([None, np.ones((1, len(sites))), None], k, k or np.inf),
        ([None, None, np.repeat([[1.0, 0.0]], clients, axis=1)], 0, question["outliers"]),
    ]
    for limits, low, high in ((question["most"], -np.inf, 0), (question["least"], 0, np.inf)):
        if limits:
            blocks.append(([load, -scipy.sparse.diags_array(np.array(limits, dtype=float)[sites]), None], low, high))
    matrix = scipy.sparse.block_array([block for block, _, _ in blocks], format="csc")
    heights = [next(part.shape[0] for part in block if part is not None) for block, _, _ in blocks]

    program = highspy.HighsLp()
    program.num_row_, program.num_col_ = matrix.shape
    program.col_cost_ = np.concatenate([costs[client, sites[site]], np.array(question["opening"])[sites], np.zeros(clients), ceiling])
    program.col_lower_ = np.concatenate([np.zeros(count), np.isin(sites, question["fixed"]), np.zeros(2 * clients)])
    program.col_upper_ = np.concatenate([np.full(count, np.inf), np.ones(len(sites)), np.full(2 * clients, np.inf)])
    program.row_lower_ = np.repeat([float(low) for _, low, _ in blocks], heights)
    program.row_upper_ = np.repeat([float(high) for _, _, high in blocks], heights)
    program.a_matrix_.start_, program.a_matrix_.index_, program.a_matrix_.value_ = matrix.indptr, matrix.indices, matrix.data
    model = highspy.Highs()
    for name, word in (("solver", "ipm"), ("run_crossover", "off"), ("presolve", "off")):  # central levels price best
        model.setOptionValue(name, word)
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("ipm_optimality_tolerance", 1e-5)
    model.passModel(program)
    model.run()
    if model.getInfo().max_primal_infeasibility > 1e-4:
        raise RuntimeError(f"HiGHS ended with {model.getModelStatus()}")
    found = model.getSolution()
    away = np.array(found.col_value[-clients:]) > 1e-5
    return float(model.getInfo().objective_function_value), np.array(found.row_dual[:clients]), away


def price(question: Question, costs: Floats, level: Floats) -> tuple[Floats, Floats]:
    """Returns each candidate's net bid, and each pair's bid less the charge on its demand."""
    bids = level[:, None] - costs
    net = -np.array(question["opening"])
    if question["most"] or question["least"]:
        demand = np.array(question["demand"], dtype=float)
        most = np.array(question["most"] or [demand.sum()] * len(net))
        least = np.array(question["least"] or [0.0] * len(net))
        order = np.argsort(-bids / demand[:, None], axis=0)
        rates = np.take_along_axis(bids, order, axis=0) / demand[order]
        loads = np.cumsum(demand[order], axis=0)

        def rate_at(load: Floats) -> Floats:
            return np.asarray(rates[np.minimum((loads < load).sum(axis=0), len(demand) - 1), np.arange(len(net))])

        charge = np.maximum(rate_at(most), 0) + np.where(least > 0, np.minimum(rate_at(least), 0), 0)
        bids -= demand[:, None] * charge
        net += charge * np.where(charge > 0, most, least)
    return net + np.maximum(bids, 0).sum(axis=0), bids


def chosen(question: Question, net: Floats) -> NDArray[np.intp]:
    """Returns the centres that collect the most."""
    ranked = net.copy()
    ranked[question["fixed"]] = np.inf
    return np.argsort(-ranked)[: question["k"] or int((ranked > 0).sum())]


def value_of(question: Question, costs: Floats) -> float:
    clients = np.arange(len(costs))
    served_by, level = np.array(question["served_by"]), np.array(question["level"])
    pairs = np.zeros(costs.shape, dtype=bool)
    pairs[clients[served_by >= 0], served_by[served_by >= 0]] = True
    value, bound, steady = np.inf, 0.0, level
    bids = price(question, costs, level)[1]
    room = 0.1 * (bids.max(axis=1).clip(0) + bids.max(axis=1).clip(0).mean())  # how far a level may rise at once
    wanted = np.isin(np.arange(costs.shape[1]), served_by)
    for _ in range(200):
        net, bids = price(question, costs, level)
        best = chosen(question, net)
        excused = np.sort(level.clip(0))[len(level) - question["outliers"] :].sum()
        if (proven := level.sum() - net[best].sum() - excused) > bound:
            bound, steady = proven, level
        if value - bound <= TOLERANCE * value < np.inf:
            return value
        # Each client names the candidate with the best net bid among the few that it bids most for.
        liked = np.argpartition(-bids, len(net) // 100, axis=1)[:, : 1 + len(net) // 100]
        named = np.union1d(liked[clients, net[liked].argmax(axis=1)], best)
        threshold = net[best].min() if len(best) else 0.0  # at opening costs, no centre may pay for itself yet
        named = named[~wanted[named] & (net[named] >= threshold - room.sum() / max(len(best), 1))]
        wanted[named[np.argsort(-net[named])[: 3 * len(np.unique(served_by))]]] = True
        pairs |= (bids > -room[:, None]) & wanted
        value, level, away = solve_on(question, costs, pairs, np.maximum(steady, level) + room)
        if away.any():
            value = np.inf
            room[away] *= 3
    raise RuntimeError("the value and the bound did not meet")


def main() -> None:
    question: Question = json.loads(sys.stdin.buffer.readline())
    costs = np.frombuffer(sys.stdin.buffer.read(), dtype="<f8").reshape(len(question["level"]), -1)
    unit = float(np.abs(question["level"]).mean())
    question["level"] = [level / unit for level in question["level"]]
    question["opening"] = [price / unit for price in question["opening"]]
    print(json.dumps(value_of(question, costs / unit) * unit))


if __name__ == "__main__":
    main()
