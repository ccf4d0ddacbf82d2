"""Vaccination problems that several tests share."""

import itertools

import numpy as np
from helpers import awkward, dense_abscissa

import netcure

#: All sets of ten nodes.
SIZE = 10
SETS = np.array(list(itertools.product([False, True], repeat=SIZE)))
#: A grid of the coverages of three groups.
COVERAGES = np.array(list(itertools.product(np.linspace(0, 1, 21), repeat=3)))


def instance(seed, orders=2):
    """An awkward network whose nodes differ in everything, and that a vaccine can save."""
    random = np.random.default_rng(seed)
    matrix = awkward(random, orders)
    matrix, size = matrix + matrix.T, len(matrix)
    delta, natural = random.uniform(0.5, 2, (2, size))
    protected = natural * np.where(random.random(size) < 0.15, 1, random.uniform(0.05, 0.6, size))
    radius = dense_abscissa(matrix * protected / (delta - 0.2)) or 1
    matrix *= random.choice([0.2, 0.5, 0.9, 0.999]) / radius
    return matrix, (protected, natural), delta, 0.2, 10 ** random.uniform(-1, 1, size)


def paper_box(network, factor):
    natural = factor * 0.1 / netcure.abscissa(network, 0)
    return 0.2 * natural, natural


def radius(matrices):
    return np.abs(np.linalg.eigvals(matrices)).max(axis=-1)


def three_groups(seed):
    """By turns: with missing arcs or mutual ones, and with a perfect vaccine for some."""
    random = np.random.default_rng(seed)
    matrix = random.lognormal(0, 1, (3, 3))
    efficacy = random.uniform(0.75, 0.95, 3)
    if seed % 3 == 0:
        matrix *= (random.random((3, 3)) < 0.5) | np.eye(3, k=1, dtype=bool)
        matrix[seed % 2, seed % 2] += 1
    elif seed % 2:
        efficacy[: 1 + seed % 4] = 1
    if seed % 3 == 1:
        matrix += matrix.T
    return matrix, random.uniform(1, 5, 3), efficacy, random.uniform(0.5, 2, 3)


def italy(data, groups):
    """The contacts per person of 18 or 85 age groups, and their shares of the population."""
    names = {
        18: "Italy_country_level_M_overall_contact_matrix Italy_country_level_age_distribution",
        85: "samples/Italy_contact_matrix samples/Italy_age_distribution",
    }[groups].split()
    contacts, people = (np.loadtxt(data / f"{name}_{groups}.csv", delimiter=",") for name in names)
    return contacts, people[:, 1] / people[:, 1].sum()


def small(seed):
    """By turns: directed or not, unequal prices, a perfect vaccine, and two components."""
    random = np.random.default_rng(seed)
    matrix = (random.random((SIZE, SIZE)) < 0.35) * random.uniform(0.5, 2, (SIZE, SIZE))
    if seed % 5 == 0:
        matrix[:4, 4:] = 0
    if seed % 4 < 2:
        matrix = np.triu(matrix) + np.triu(matrix, 1).T
    natural, delta = random.uniform(0.7, 1.3, (2, SIZE))
    protected = natural * random.uniform(0, 0.3, SIZE) * (seed % 3 > 0)
    matrix *= 2.5 / dense_abscissa(matrix * natural / (delta - 0.1))
    price = random.uniform(1, 3, SIZE) ** (seed % 2)
    return {"network": matrix, "beta": (protected, natural), "delta": delta, "cost": price}


def growth_of_all_sets(network, beta, delta, **_):
    spread = network * np.where(SETS, *beta)[:, None] - np.diag(delta)
    return np.linalg.eigvals(spread).real.max(axis=1)
