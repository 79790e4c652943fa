import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord, get_body
from astropy.table import QTable
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked

import astro_positional as ap
from tests.almanac.helpers import at_ut1, of, seconds_from, site, ut1

NOW, PARIS = Time("2024-03-10 12:00"), site(48.85, 2.35)


def horizontal(target, time, place, theory="iau", **air):
    if isinstance(target, str):
        frame = ap.Horizontal(obstime=time, location=place, theory=theory, **air)
        return ap.body_position(target, time, place, theory=theory).transform_to(frame)
    return ap.reduce_place(target, time, place, theory=theory, **air).observed


@pytest.mark.parametrize("target", ["sun", "moon", "venus", ap.star("Sirius")], ids=str)
def test_the_table_agrees_with_the_frames(target, theory):
    table = ap.find_events(target, NOW, NOW + 30 * u.day, PARIS, horizon=20 * u.deg, theory=theory)
    seen = horizontal(target, table["time"], PARIS, theory)
    assert np.abs(seen.alt - table["altitude"]).max() < 0.02 * u.arcsec
    assert np.abs(seen.az - table["azimuth"]).max() < 0.04 * u.arcsec
    transit = table["event"] == "transit"
    assert np.abs(table["altitude"][~transit] - 20 * u.deg).max() < 0.001 * u.arcsec
    assert np.abs(table["azimuth"][transit] - 180 * u.deg).max() < 0.01 * u.arcsec
    assert np.all(np.diff(table["time"].jd) > 0)


@pytest.mark.parametrize("target", ["sun", "moon", "mercury", "Betelgeuse"])
def test_rises_and_sets_alternate_wherever_the_interval_starts(target, rng):
    latitudes = np.concatenate([[90, -90, 89.999, 0, 82.03], rng.uniform(-90, 90, 20)])
    sites, edges = site(latitudes, rng.uniform(-180, 180, 25)), [0, *np.sort(rng.random(4)), 1]
    edges = at_ut1(8000 + 400 * np.array(edges))
    whole = ap.find_events(target, edges[0], edges[-1], sites)
    parts = [ap.find_events(target, edges[i], edges[i + 1], sites) for i in range(5)]
    for i in range(25):
        own, pieces = whole[whole["index"] == i], [part[part["index"] == i] for part in parts]
        days = np.concatenate([ut1(piece["time"]) for piece in pieces])
        assert days == pytest.approx(ut1(own["time"]), abs=1e-8, rel=0)
        crossings = own["event"][own["event"] != "transit"]
        assert np.all(crossings[1:] != crossings[:-1])


def test_the_poles_against_the_naval_observatory():
    for lat, rise, set_ in (
        (90, "03-18 13:02", "09-25 04:13"),
        (-90, "09-20 21:52", "03-22 18:07"),
    ):
        table = ap.find_events("sun", "2022-01-01", "2023-01-01", site(lat, 0))
        assert abs(seconds_from(of(table, "rise"), f"2022-{rise}").item()) < 300  # 5″ of altitude
        assert abs(seconds_from(of(table, "set"), f"2022-{set_}").item()) < 300
        assert len(of(table, "transit")) == 365


@pytest.mark.parametrize(("target", "lat"), [("sun", 89.8), ("moon", 88), ("moon", 30)])
def test_a_graze_of_a_tenth_of_an_arcsecond_is_found(target, lat):
    # Near the pole the highest point comes an hour or more from the transit.
    start, place = Time("2024-03-11 06:00"), site(lat, 0)
    minutes = start + np.arange(0, 900, 0.02) * u.min
    altitude = horizontal(target, minutes, place).alt
    top = np.flatnonzero(np.diff(np.sign(np.diff(altitude.deg))) < 0)[0] + 1
    for excess, events in ((-0.1, ["rise", "set"]), (0.1, [])):
        horizon = altitude[top] + excess * u.arcsec
        table = ap.find_events(target, start, minutes[top] + 1 * u.h, place, horizon=horizon)
        assert [event for event in table["event"] if event != "transit"] == events


@pytest.mark.parametrize("lat", [90, 89.99, 89.96, 89.9, -89.8])
def test_grazes_of_the_moon_at_its_turning_points_near_a_pole(lat):
    # There the Moon's own curve outweighs the daily one, and any hour may hold an extreme.
    times, place = at_ut1(8200 + np.arange(0, 30, 0.002)), site(lat, 40)
    altitude = horizontal("moon", times, place).alt.arcsec
    turns = np.flatnonzero(np.diff(np.sign(np.diff(altitude)))) + 1
    horizons = altitude[turns] + 0.2 * np.sign(altitude[turns - 1] - altitude[turns])
    table = ap.find_events("moon", times[0], times[-1], place, horizon=horizons * u.arcsec)
    counts = np.bincount(table["index"][table["event"] != "transit"], minlength=turns.size)
    assert counts.tolist() == np.diff(altitude < horizons[:, None]).sum(axis=1).tolist()
    assert counts.min() >= 2


def test_an_event_belongs_to_the_interval_that_it_starts():
    rise = ap.rise_time("moon", NOW, PARIS)
    assert ap.find_events("moon", rise, rise + 1 * u.h, PARIS)["event"].tolist() == ["rise"]
    assert len(ap.find_events("moon", rise - 1 * u.h, rise, PARIS)) == 0


def test_next_previous_and_nearest_step_through_the_table(theory):
    place, options = site(68, 20), {"span": 30 * u.day, "theory": theory}
    table = ap.find_events("moon", NOW, NOW + 90 * u.day, place, theory=theory)
    for event, function in (
        ("rise", ap.rise_time),
        ("set", ap.set_time),
        ("transit", ap.transit_time),
    ):
        times = of(table, event)
        days = times.mjd
        for which, given, expected in (
            ("next", times[:-1], days[1:]),
            ("previous", times[1:], days[:-1]),
            ("nearest", times, days),
            ("nearest", Time(days[:-1] + 0.49 * np.diff(days), format="mjd"), days[:-1]),
            ("nearest", Time(days[:-1] + 0.51 * np.diff(days), format="mjd"), days[1:]),
        ):
            found = function("moon", given, place, which=which, **options)
            assert found.mjd == pytest.approx(expected, abs=1e-8, rel=0)


def test_lower_transit_is_at_twelve_hours():
    time = ap.transit_time("moon", NOW, PARIS, kind="lower")
    frame = ap.LocalEquatorial(obstime=time, location=PARIS, theory="iau")
    ha = ap.body_position("moon", time, PARIS).transform_to(frame).ha
    assert abs(ha.arcsec) == pytest.approx(180 * 3600, abs=0.02)


def test_targets_times_sites_and_horizons_broadcast():
    stars = ap.star(["Sirius", "Polaris", "Altair"])[:, None, None]
    times, sites = (NOW + [0, 100] * u.day)[:, None], site([10, 50], [0, 70])
    horizon = [0, 5] * u.deg
    found = ap.rise_time(stars, times, sites, horizon=horizon)
    assert found.shape == (3, 2, 2)
    assert found.mask.tolist() == [[[circumpolar] * 2] * 2 for circumpolar in (False, True, False)]
    for i, j, k in zip(*np.nonzero(~found.mask), strict=True):
        one = ap.rise_time(stars[i, 0, 0], times[j, 0], sites[k], horizon=horizon[k])
        assert abs(found[i, j, k] - one) < 1 * u.ms


def test_many_stars_rise_where_the_frames_put_the_horizon(rng):
    stars = SkyCoord(rng.uniform(0, 360, 12_000), rng.uniform(-90, 90, 12_000), unit="deg")
    times = ap.rise_time(stars, NOW, PARIS)
    dec = ap.reduce_place(stars, NOW, theory="iau").apparent.dec.deg
    stays = (dec > 90 - 48.85 - 34 / 60) | (dec < 48.85 - 90 - 34 / 60)
    assert times.mask.tolist() == stays.tolist()
    times = times.unmasked[~stays]
    seen = horizontal(stars[~stays], times, PARIS)
    assert np.percentile(np.abs(seen.alt.arcsec + 34 * 60), 99.9) < 0.021  # the rest pass the Sun
    assert np.all((seen.az.deg < 180) & (times > NOW) & (times < NOW + 1 * u.day))


def test_the_celestial_pole_itself_is_searched_in_bounded_time():
    pole = SkyCoord(0 * u.deg, 90 * u.deg, frame=ap.Apparent(obstime=NOW, theory="iau"))
    table = ap.find_events(pole, NOW - 5 * u.day, NOW + 5 * u.day, PARIS)
    assert set(table["event"]) == {"transit"}
    assert 9 <= len(table) <= 11


def test_proper_motion_moves_the_transit():
    star = ap.star("Rigil Kentaurus")
    still = SkyCoord(star.ra, star.dec)
    shift = (ap.transit_time(star, NOW, PARIS) - ap.transit_time(still, NOW, PARIS)).sec
    expected = (star.pm_ra_cosdec * 32.94 * u.yr / np.cos(star.dec)).to_value(u.arcsec) / 15.041
    assert shift == pytest.approx(expected, abs=0.15)  # its parallax


def test_masked_and_nan_rows_disturb_no_other():
    dec = Masked([10, 20, np.nan, 30] * u.deg, mask=[False, True, False, False])
    stars = SkyCoord([1, 2, 3, 4] * u.deg, dec)
    times = NOW + np.zeros(4) * u.day
    times[3] = np.ma.masked
    for function in (ap.rise_time, ap.transit_time):
        found = function(stars, times, PARIS)
        assert found.mask.tolist() == [False, True, True, True]
        assert abs(found[0] - function(SkyCoord(1, 10, unit="deg"), NOW, PARIS)) < 1 * u.ms
    assert ap.event_status(stars, times, PARIS).mask.tolist() == [False, True, True, True]
    assert set(ap.find_events(stars, NOW, NOW + 1 * u.day, PARIS)["index"]) == {0, 3}
    assert ap.set_time("moon", times, PARIS).mask.tolist() == [False, False, False, True]
    assert ap.set_time("moon", times[3], PARIS).mask


def test_empty_in_empty_out():
    none = SkyCoord([] * u.deg, [] * u.deg)
    assert ap.rise_time(none, NOW, PARIS).shape == (0,)
    assert ap.rise_time("moon", NOW + [] * u.day, PARIS).shape == (0,)
    assert ap.event_status(none, NOW, PARIS).shape == (0,)
    assert len(ap.find_events(none, NOW, NOW + 1 * u.day, PARIS)) == 0
    assert len(ap.find_occultations(none, NOW, NOW + 30 * u.day, PARIS)) == 0
    empty = ap.find_events("sun", NOW, NOW, PARIS)
    assert (len(empty), empty.colnames) == (0, ["time", "event", "azimuth", "altitude"])
    for function in (ap.moon_phases, ap.seasons, ap.apsides):
        assert len(function(NOW, NOW)) == 0


def test_the_span_reaches_past_a_polar_night():
    pole, winter = site(90, 0), "2021-12-01"
    assert ap.rise_time("sun", winter, pole).mask
    found = ap.rise_time("sun", winter, pole, span=[100, 120] * u.day)
    assert found.mask.tolist() == [True, False]
    assert found.unmasked[1].iso.startswith("2022-03-18")
    back = ap.set_time("sun", winter, pole, which="previous", span=TimeDelta(1 * u.yr))
    assert back.iso.startswith("2021-09-24")


def test_a_star_that_precession_lifts_is_not_ruled_out():
    # At RA 0 h the declination grows by 20″ a year; this one lacks 200″.
    star = SkyCoord(0 * u.deg, -40 * u.deg, frame=ap.MeanEquatorial(equinox="J2000"))
    time = ap.rise_time(star, "2000-01-01", site(50, 0), horizon=200 * u.arcsec, span=20 * u.yr)
    assert 2008.5 < time.jyear < 2011


def test_status_tells_why_there_is_no_event():
    sites = site([80, -80], [0, 0])
    assert ap.event_status("sun", "2024-12-21", sites).tolist() == ["always down", "always up"]
    zurich = "moon", "2024-01-31 23:00", site(47.37, 8.54)
    assert ap.event_status(*zurich) == "not today"
    assert ap.event_status(*zurich, event="set") == "occurs"
    assert ap.event_status(*zurich, which="previous") == "occurs"
    assert ap.event_status("sun", "2024-06-21", site(52, 0), horizon=-18 * u.deg) == "always up"


@pytest.mark.parametrize(("limb", "side"), [("upper", 1), ("center", 0), ("lower", -1)])
@pytest.mark.parametrize("eye_m", [0, 400])
def test_the_limb_touches_the_horizon_in_the_given_weather(theory, limb, side, eye_m):
    air = {"pressure": 950 * u.hPa, "temperature": -20 * u.deg_C}
    options = {"limb": limb, "eye_height": eye_m * u.m, "theory": theory}
    time = ap.rise_time("moon", NOW, PARIS, **options, **air)
    moon = horizontal("moon", time, PARIS, theory)
    radius = ap.body_ephemeris("moon", time, PARIS).semi_diameter
    frame = ap.Horizontal(obstime=time, location=PARIS, theory=theory)
    edge = SkyCoord(az=moon.az, alt=moon.alt + side * radius, frame=frame)
    seen = edge.transform_to(frame.replicate_without_data(**air))
    assert seen.alt.arcmin == pytest.approx(-1.76 * np.sqrt(eye_m), abs=0.003)


@pytest.mark.parametrize(
    ("target", "options", "arcmin"),
    [
        ("sun", {}, -50),
        ("sun", {"limb": "lower"}, -18),
        ("sun", {"pressure": 0}, -16),
        ("sun", {"horizon": 1 * u.deg, "limb": "upper"}, 44),
        ("jupiter", {}, -34),
        ("Vega", {"eye_height": 100 * u.m}, -51.6),
    ],
)
def test_the_horizon(target, options, arcmin):
    table = ap.find_events(target, NOW, NOW + 1 * u.day, site(20, 0), **options)
    altitudes = table["altitude"][table["event"] != "transit"].to_value(u.arcmin)
    assert altitudes == pytest.approx([arcmin, arcmin], abs=1e-4)


def test_a_carried_ut1_turns_the_earth(theory):
    found = []
    for dut1 in (0.0, 0.5):
        time = NOW.copy()
        time.delta_ut1_utc = dut1
        found.append(ap.transit_time("Sirius", time, PARIS, theory=theory))
    assert (found[0] - found[1]).sec == pytest.approx(0.5, abs=0.001)


def test_the_callers_time_is_left_as_it_was():
    time = Time("2024-03-10 12:00")
    before = set(vars(time))
    ap.rise_time("sun", time, PARIS)
    assert set(vars(time)) - {"cache"} == before - {"cache"}


@pytest.mark.parametrize("year", [-100_000, -4000, -500, 3500, 12_000])
def test_any_date_works_prints_and_warns_once(year):
    start = (year - 2000) * 365.25
    interval = at_ut1(start), at_ut1(start + 10)
    for call in (
        lambda: ap.find_events("moon", *interval, PARIS),
        lambda: ap.moon_phases(*interval),
        lambda: ap.daily_table(*interval, PARIS, zone="Europe/Paris"),
    ):
        with pytest.warns(ap.AccuracyWarning, match="Moon may (reach|far exceed) 300") as caught:
            table = call()
        assert len(caught) == 1
        assert len(table.pformat()) > 2


def test_tables_survive_a_file(tmp_path):
    table = ap.find_events("sun", at_ut1(-91_000), at_ut1(-90_998), PARIS)
    table.write(tmp_path / "events.ecsv")
    assert QTable.read(tmp_path / "events.ecsv").pformat() == table.pformat()


def test_utc_past_the_table_warns_of_ut1():
    with pytest.warns(ap.AccuracyWarning, match="UT1 is unknown"):
        ap.rise_time("sun", Time(2099.0, format="jyear", scale="tt"), PARIS)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ap.find_events("sun", NOW, NOW - 1 * u.s, PARIS), ValueError, "reversed"),
        (lambda: ap.moon_phases(NOW, NOW - 1 * u.day), ValueError, "reversed"),
        (lambda: ap.find_events("sun", NOW, at_ut1(1e5), PARIS), ValueError, "limit of 200"),
        (lambda: ap.moon_phases(NOW, at_ut1(1e6)), ValueError, "limit of 1000"),
        (lambda: ap.seasons(NOW, at_ut1(1e7)), ValueError, "limit of 5000"),
        (lambda: ap.seasons(NOW + [0, 1] * u.day, NOW), ValueError, "start must be one instant"),
        (lambda: ap.rise_time("vulcan", NOW, PARIS), ValueError, "target must be.*vulcan"),
        (lambda: ap.body_position("earth", NOW), ValueError, "body must be one of"),
        (lambda: ap.rise_time("sun", NOW, None), ValueError, "location is missing"),
        (lambda: ap.rise_time("sun", NOW, PARIS, which="last"), ValueError, "which must be"),
        (lambda: ap.rise_time("sun", NOW, PARIS, span=3), TypeError, "span needs a unit"),
        (lambda: ap.rise_time("sun", NOW, PARIS, span=-1 * u.day), ValueError, "positive"),
        (lambda: ap.rise_time("sun", NOW, PARIS, span=np.inf * u.day), ValueError, "limit"),
        (lambda: ap.rise_time("sun", NOW, PARIS, horizon=5), TypeError, "horizon needs a unit"),
        (lambda: ap.rise_time("sun", NOW, PARIS, horizon=91 * u.deg), ValueError, "horizon"),
        (lambda: ap.rise_time("sun", NOW, PARIS, limb="top"), ValueError, "limb must be"),
        (lambda: ap.rise_time("sun", NOW, PARIS, eye_height=-1 * u.m), ValueError, "eye_height"),
        (lambda: ap.set_time("sun", NOW, PARIS, temperature=0 * u.deg_C), ValueError, "pressure"),
        (lambda: ap.set_time("sun", NOW, PARIS, pressure=9 * u.bar), ValueError, "pressure"),
        (lambda: ap.set_time("sun", NOW, PARIS, horizon=0 * u.deg, pressure=0), ValueError, "both"),
        (lambda: ap.twilight(NOW, PARIS, kind="golden"), ValueError, "kind must be"),
        (lambda: ap.find_occultations("sun", NOW, NOW, PARIS), ValueError, "not the Sun"),
        (lambda: ap.rise_time(get_body("moon", NOW), NOW, PARIS), ValueError, "body's name"),
        (
            lambda: ap.rise_time("sun", NOW + [0, 1, 2] * u.day, site([0, 1], [0, 1])),
            ValueError,
            "must broadcast",
        ),
        (
            lambda: ap.find_events("sun", at_ut1(0), NOW, site(np.zeros(999), np.zeros(999))),
            ValueError,
            "limit of 5,000,000",
        ),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
