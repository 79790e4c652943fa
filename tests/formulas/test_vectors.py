import erfa
import numpy as np
import pytest

from astro_positional.formulas import vectors as v


@pytest.fixture
def place(rng):
    return rng.uniform(0, 2 * np.pi, 200), rng.uniform(-np.pi / 2, np.pi / 2, 200)


def close(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-14)


def test_directions_are_erfas(place):
    close(v.direction(*place).T, erfa.s2c(*place))
    close(v.spherical(7 * v.direction(*place)), place)


def test_products_are_erfas(rng):
    p, q = rng.normal(size=(2, 3, 50))
    close(v.dot(p, q), erfa.pdp(p.T, q.T))
    close(v.cross(p, q).T, erfa.pxp(p.T, q.T))
    close(v.norm(p), erfa.pm(p.T))
    close(v.angle_between(p, q), erfa.sepp(p.T, q.T))


@pytest.mark.parametrize("angle", [1e-12, np.pi - 1e-12])
def test_the_angle_between_keeps_its_digits_at_both_ends(angle):
    measured = v.angle_between(v.direction(0.0, 0.0), v.direction(angle, 0.0))
    assert measured == pytest.approx(angle, rel=1e-15, abs=0)


@pytest.mark.parametrize("axis", "xyz")
def test_rotations_are_erfas(axis, place):
    first, second = v.rotation(axis, place[0]), v.rotation("x", place[1])
    theirs = erfa.rx(place[1], getattr(erfa, f"r{axis}")(place[0], np.eye(3)))
    both, p = v.product(second, first), v.direction(*place)
    close(np.moveaxis(both, -1, 0), theirs)
    close(v.rotate(both, p).T, erfa.rxp(theirs, p.T))
    close(v.rotate(v.transpose(both), p).T, erfa.trxp(theirs, p.T))


def test_an_unknown_axis_is_refused():
    with pytest.raises(ValueError, match="axis must be"):
        v.rotation("w", 0.0)


def test_the_tangents_are_the_derivatives_of_the_direction(place):
    (lon, lat), step = place, 1e-6
    east, north = v.tangents(lon, lat)
    along = (v.direction(lon + step, lat) - v.direction(lon - step, lat)) / (2 * step)
    across = (v.direction(lon, lat + step) - v.direction(lon, lat - step)) / (2 * step)
    np.testing.assert_allclose([east * np.cos(lat), north], [along, across], atol=1e-9)


def test_wrap_is_erfas(rng):
    angle = rng.uniform(-20, 20, 100)
    close(v.wrap(angle), erfa.anpm(angle))
