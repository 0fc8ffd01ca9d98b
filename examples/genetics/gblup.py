"""From genotypes to breeding values (GBLUP), for a herd that it simulates.

usage: gblup.py TRIGEN [--animals N] [--variants M] [--ranks P] [--folder DIR]
"""
import argparse
import csv
import pathlib
import subprocess
import sys
import tempfile

import numpy as np
from numpy.typing import NDArray

HERITABILITY, MEMORY = 0.5, "2MiB"
# The variance of the environment's part, over that of the genes'.
RATIO = (1 - HERITABILITY) / HERITABILITY


def breed(animals: int, variants: int, random: np.random.Generator) -> NDArray[np.int64]:
    """The offspring of a few parents. Each gets one of each parent's two alleles."""
    parents = random.random((40, 2, variants)) < random.uniform(0.05, 0.95, variants)
    pairs = random.integers(len(parents), size=(animals, 2, 1))
    alleles = parents[pairs, random.integers(2, size=(animals, 2, variants)), np.arange(variants)]
    return np.asarray(alleles.sum(axis=1))


def write_herd(folder: pathlib.Path, animals: int, variants: int) -> NDArray[np.float64]:
    """Writes PLINK's three files and the phenotypes, and returns the true breeding values."""
    random = np.random.default_rng(1)
    genotypes = breed(animals, variants, random)
    truth = genotypes @ random.normal(size=variants)
    truth = (truth - truth.mean()) / truth.std()
    yields = 30 + truth + random.normal(0, RATIO**0.5, animals)

    codes = np.array([3, 2, 0])[genotypes.T]
    codes[random.random(codes.shape) < 0.01] = 1  # not called
    fours = np.pad(codes, ((0, 0), (0, -animals % 4))).reshape(variants, -1, 4)
    packed = (fours @ np.array([1, 4, 16, 64])).astype(np.uint8)
    (folder / "herd.bed").write_bytes(b"\x6c\x1b\x01" + packed.tobytes())
    (folder / "herd.bim").write_text("".join(f"1 snp{j} 0 {j + 1} A G\n" for j in range(variants)))
    (folder / "herd.fam").write_text("".join(f"0 cow{i} 0 0 2 -9\n" for i in range(animals)))
    (folder / "yield.csv").write_text(
        "animal,yield,one\n" + "".join(f"cow{i},{y},1\n" for i, y in enumerate(yields)))
    return np.asarray(truth)


def read_table(path: pathlib.Path) -> tuple[list[str], NDArray[np.float64]]:
    with open(path, newline="", encoding="utf-8") as file:
        rows = list(csv.reader(file))[1:]
    return [row[0] for row in rows], np.array([row[1:] for row in rows], dtype=float).T


def evaluate(folder: pathlib.Path, trigen: str, options: list[str]) -> NDArray[np.float64]:
    """With V = K + RATIO·I and d = y - mean, the values are K·V⁻¹·d, which is d - RATIO·V⁻¹·d."""
    for line in [f"grm herd.bed --shift {RATIO} -o V.rel.bin", "cholesky V.rel.bin -o L.rel.bin",
                 "solve L.rel.bin yield.csv -o solved.csv",
                 "inverse L.rel.bin --diagonal -o diagonal.csv"]:
        print(f"\n$ trigen run {line}", *options, flush=True)
        subprocess.run([trigen, "run", *line.split(), *options], cwd=folder, check=True)
    names, (of_yields, of_ones) = read_table(folder / "solved.csv")
    yields = read_table(folder / "yield.csv")[1][0]
    mean = of_yields.sum() / of_ones.sum()
    values = yields - mean - RATIO * (of_yields - mean * of_ones)
    errors = np.sqrt(RATIO * (1 - RATIO * read_table(folder / "diagonal.csv")[1][0]))
    (folder / "values.csv").write_text("animal,value,error\n" + "".join(
        f"{name},{value},{error}\n" for name, value, error in zip(names, values, errors)))
    best = int(values.argmax())
    print(f"\nThe best is {names[best]}: {values[best]:+.2f} ± {errors[best]:.2f}")
    return np.asarray(values)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trigen", type=pathlib.Path)
    parser.add_argument("--animals", type=int, default=2001)
    parser.add_argument("--variants", type=int, default=6000)
    parser.add_argument("--ranks")
    parser.add_argument("--folder", type=pathlib.Path, help="keep the files here")
    given = parser.parse_args()
    options = ["--memory", MEMORY, *(["--ranks", given.ranks] if given.ranks else [])]
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.folder or pathlib.Path(scratch)
        folder.mkdir(exist_ok=True)
        truth = write_herd(folder, given.animals, given.variants)
        values = evaluate(folder, str(given.trigen.resolve()), options)
    print(f"Their correlation with the true values is {np.corrcoef(values, truth)[0, 1]:.2f}. "
          f"That of the yields alone is about {HERITABILITY**0.5:.2f}.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
