"""Genotypes, as arrays and in PLINK's files, and their relationships by the textbook."""
import pathlib

import numpy as np


def draw_genotypes(samples, variants, seed=1):
    """With gaps, and with variants that are constant or empty."""
    random = np.random.default_rng(seed)
    g = random.binomial(2, random.uniform(0.05, 0.95, variants), (samples, variants)).astype(float)
    g[random.random(g.shape) < 0.03] = np.nan
    g[:, 1:5] = [0, 2, 1, np.nan]
    return g


def save_plink(stem, g, chromosomes=None, children=()):
    samples, variants = g.shape
    codes = np.select([g == 2, g == 1, g == 0], [0, 2, 3], 1).astype("u1").T
    codes = np.pad(codes, ((0, 0), (0, -samples % 4))).reshape(variants, -1, 4)
    packed = codes[..., 0] | codes[..., 1] << 2 | codes[..., 2] << 4 | codes[..., 3] << 6
    pathlib.Path(f"{stem}.bed").write_bytes(b"\x6c\x1b\x01" + packed.tobytes())
    pathlib.Path(f"{stem}.bim").write_text("".join(
        f"{chromosomes[j] if chromosomes else 1}\tv{j}\t0\t{j + 1}\tA\tC\n"
        for j in range(variants)))
    pathlib.Path(f"{stem}.fam").write_text("".join(
        f"f{i // 3} s{i} {'x' if i in children else 0} 0 {1 + i % 2} -9\n" for i in range(samples)))


def relationships(g):
    seen = np.isfinite(g).sum(0)
    mean = np.nansum(g, 0) / np.maximum(seen, 1)
    variance = mean * (1 - mean / 2)
    z = np.nan_to_num((g - mean) / np.sqrt(np.where(variance > 0, variance, np.inf)))
    return z @ z.T / g.shape[1]


def unpack(path, dtype):
    """The symmetric matrix of a packed lower triangle."""
    packed = np.fromfile(path, dtype)
    full = np.zeros((int((2 * len(packed)) ** 0.5),) * 2)
    full[np.tril_indices(len(full))] = packed
    return full + np.tril(full, -1).T
