"""Draws the sets of `bench bits`, `bench sparse` and `bench strings`, and runs their peers.

Usage: draw NAME FILE, or peer FILE METRIC OBJECTIVE K SEEDS. A peer prints one JSON object.
Its time runs from loading the file, and leaves out Python's start and its imports.
"""

import json
import sys
import time
from typing import Literal

import kmedoids
import numpy as np
import numpy.typing as npt
import simsimd
from rapidfuzz import distance, process
from scipy import sparse
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.metrics import pairwise

Matrix = npt.NDArray[np.float32]
STRING_KINDS = ("words", "bases", "reads", "aligned")


def draw_families(rows: int, bits: int, random: np.random.Generator) -> npt.NDArray[np.bool_]:
    """Stands in for molecules: families of unequal size with about 50 bits set, of which some are far more common."""
    shares = 1 / (3 + random.permutation(bits))
    shares = np.minimum(0.9, 50 * shares / shares.sum())
    founders = random.random((300, bits)) < shares
    family = random.choice(len(founders), rows, p=random.dirichlet(np.ones(len(founders))))
    points = np.empty((rows, bits), bool)
    for row, founder in zip(points, family, strict=True):
        row[:] = np.where(random.random(bits) < 0.4, random.random(bits) < shares, founders[founder])
    return points


def draw_texts(rows: int, words: int, random: np.random.Generator) -> sparse.csr_matrix:
    """Stands in for documents, in tf-idf: half of the words follow Zipf's law, and half come from one of 200 topics."""
    shares = 1 / np.arange(1, words + 1)
    lengths = 20 + random.poisson(random.gamma(4, 18, rows))
    row = np.repeat(np.arange(rows), lengths)
    topics = random.integers(words, size=(200, 1000))
    own = topics[random.integers(len(topics), size=rows)[row], random.choice(1000, len(row), p=shares[:1000] / shares[:1000].sum())]
    common = random.permutation(words)[random.choice(words, len(row), p=shares / shares.sum())]
    counts = sparse.csr_matrix((np.ones(len(row)), (row, np.where(random.random(len(row)) < 0.5, own, common))), (rows, words))
    return TfidfTransformer().fit_transform(counts)


def draw_strings(kind: str, rows: int, length: int, random: np.random.Generator) -> list[str]:
    """Words are random letters, from 5 up to the length, and bases are random DNA. Reads and aligned sequences come in 40 families."""

    def letters(alphabet: str, count: int) -> npt.NDArray[np.str_]:
        return random.choice(list(alphabet), count)

    if kind == "words":
        return ["".join(letters("abcdefghijklmnopqrstuvwxyz", int(size))) for size in random.integers(5, length + 1, rows)]
    founders = [letters("ACGT", length) for _ in range(40)]
    changed = 1.0 if kind == "bases" else 0.15
    strings = []
    for family in random.integers(len(founders), size=rows):
        copies = random.choice(3, length, p=(0.02, 0.96, 0.02)) if kind == "reads" else 1  # which leaves out and puts in
        strings.append("".join(np.where(random.random(length) < changed, letters("ACGT", length), founders[family]).repeat(copies)))
    return strings


def draw(name: str, path: str) -> None:
    """Takes a name such as families-10000x1024. Bits are saved as FPS, strings as FASTA, and sparse points as SciPy saves them."""
    kind, shape = name.split("-")
    rows, columns = map(int, shape.split("x"))
    if kind not in ("families", "coins", "texts", "scattered", *STRING_KINDS):
        sys.exit(f"found {kind}, expected families, coins, texts, scattered or one of {STRING_KINDS}")
    random = np.random.default_rng(1)
    with open(path, "wb") as file:
        if kind in STRING_KINDS:
            file.writelines(f">s{at}\n{string}\n".encode() for at, string in enumerate(draw_strings(kind, rows, columns, random)))
        elif kind == "texts":
            sparse.save_npz(file, draw_texts(rows, columns, random))
        elif kind == "scattered":
            sparse.save_npz(file, sparse.random_array((rows, columns), density=80 / columns, format="csr", rng=random))
        else:
            bits = draw_families(rows, columns, random) if kind == "families" else random.integers(2, size=(rows, columns), dtype=bool)
            file.write(f"#FPS1\n#num_bits={columns}\n".encode())
            packed = np.packbits(bits, axis=1, bitorder="little")
            file.writelines(f"{row.tobytes().hex()}\tm{number}\n".encode() for number, row in enumerate(packed))


def matrix_of_bits(path: str, metric: str) -> Matrix:
    with open(path) as file:
        rows = [bytes.fromhex(line.split("\t")[0]) for line in file if not line.startswith("#")]
    packed = np.frombuffer(b"".join(rows), np.uint8).reshape(len(rows), -1)
    name: Literal["jaccard", "hamming"] = "jaccard" if metric == "jaccard" else "hamming"
    return np.asarray(simsimd.cdist(packed, packed, metric=name, dtype="bin8", out_dtype="float32", threads=2))


def matrix_of_sparse(path: str, metric: str, squared: bool) -> Matrix:
    points = sparse.load_npz(path).astype(np.float32)
    matrix: Matrix = pairwise.cosine_distances(points) if metric == "cosine" else pairwise.euclidean_distances(points, squared=squared)
    return matrix


def matrix_of_strings(path: str, metric: str) -> Matrix:
    with open(path) as file:
        strings = [line.strip() for line in file if not line.startswith(">")]
    scorer = distance.Levenshtein.distance if metric == "edit" else distance.Hamming.distance
    return np.asarray(process.cdist(strings, strings, scorer=scorer, dtype=np.float32, workers=2))


def matrix_of(path: str, metric: str, squared: bool) -> Matrix:
    with open(path, "rb") as file:
        if file.read(1) == b">":
            return matrix_of_strings(path, metric)
    return matrix_of_bits(path, metric) if metric in ("jaccard", "hamming") else matrix_of_sparse(path, metric, squared)


def peer(path: str, metric: str, objective: str, k: int, seeds: int) -> dict[str, float]:
    """Times the matrix and the median FasterPAM run, on the better of one and two threads, and gives the best run's cost."""
    began = time.perf_counter()
    matrix = matrix_of(path, metric, objective == "means")
    if objective == "means" and metric != "euclidean":
        matrix *= matrix
    building = time.perf_counter() - began
    matrix = matrix.T if matrix.flags.c_contiguous else matrix  # FasterPAM reads columns

    def run(seed: int, threads: int) -> tuple[float, float]:
        began = time.perf_counter()
        medoids = kmedoids.fasterpam(matrix, k, random_state=seed, n_cpu=threads).medoids
        return time.perf_counter() - began, float(matrix[:, medoids].min(axis=1).sum(dtype=np.float64))

    first = {threads: run(0, threads) for threads in (1, 2)}
    threads = min(first, key=lambda count: first[count][0])
    runs = [first[threads]] + [run(seed, threads) for seed in range(1, seeds)]
    solving = float(np.median([seconds for seconds, _ in runs]))
    return {"seconds": building + solving, "solving": solving, "loss": min(cost for _, cost in runs)}


if __name__ == "__main__":
    if sys.argv[1] == "draw":
        draw(sys.argv[2], sys.argv[3])
    else:
        print(json.dumps(peer(sys.argv[2], sys.argv[3], sys.argv[4], int(sys.argv[5]), int(sys.argv[6]))))
