"""The pin and webs as segments of the beam: their mass, inertia, flexibility and unbalance.

A web's `diameter` is its width, and its length is its thickness. Arrays are (designs, segments).
"""

import numpy as np

from shaftopt.arrays import Array, Mask
from shaftopt.catalog.materials import Material
from shaftopt.mechanics.crank import web_outline
from shaftopt.study.model.crank import Crank


def webs(crank: Crank, segments: int) -> Mask:
    """Which of so many segments are webs."""
    found = np.zeros(segments, dtype=bool)
    found[list(crank.webs)] = True
    return found


def sections(crank: Crank, diameter: Array, area: Array, inertia: Array) -> tuple[Array, Array]:
    """Areas, and half of the polar second moments about the shaft's axis."""
    face, polar = web_outline(diameter, crank.radius)
    segment = np.arange(area.shape[-1])
    web = webs(crank, len(segment))
    offset = (segment == crank.pin) * area * crank.radius**2
    return np.where(web, face, area), np.where(web, polar / 2, inertia + offset / 2)


def thickness(crank: Crank, lengths: Array) -> Array:
    return np.asarray(np.maximum(lengths[:, crank.webs[0], None], 1e-6))


def flexibilities(
    crank: Crank, material: Material, diameter: Array, lengths: Array, plain: Array
) -> Array:
    """In bending, each web is a bar as long as the crank radius. In torsion, Carter's formula.

    That gives a throw the flexibility 32/(πG) × (0.8 t/Dj⁴ + 0.75 Lp/Dp⁴ + 1.5 r/(t w³)) between
    the outer faces of its two webs.
    """
    young, shear, found = material.elastic_modulus, material.shear_modulus, plain.copy()
    polar = np.pi / 32 * diameter[:, crank.pin, None] ** 4
    found[0, :, crank.pin, None] = 2 / (young * polar)
    found[2, :, crank.pin, None] = 0.75 / (shear * polar)
    t = thickness(crank, lengths)
    for side, web in zip(crank.sides, crank.webs, strict=True):
        width = diameter[:, web, None]
        found[0, :, web, None] = 12 * crank.radius / (young * width * t**4)
        arm = 32 / (np.pi * shear) * 0.75 * crank.radius / (t * t * width**3)
        found[2, :, web, None] = 0.4 * plain[2, :, web + side, None] + arm
    return found


def unbalance(crank: Crank, line_mass: Array) -> Array:
    """Mass × radius of each segment, per length."""
    segment = np.arange(line_mass.shape[-1])
    reach = (segment == crank.pin) + 0.5 * webs(crank, len(segment))
    return np.asarray(line_mass * reach * crank.radius)
