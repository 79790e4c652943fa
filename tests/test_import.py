"""What importing and first using the package does to a fresh interpreter."""

import subprocess
import sys
import textwrap


def run(code):
    done = subprocess.run(
        [sys.executable, "-c", textwrap.dedent(code)], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_no_route_between_astropys_frames_changes():
    count, same = run("""
        from astropy.coordinates import frame_transform_graph as graph
        frames = list(graph.frame_set)
        def routes():
            return [graph.find_shortest_path(a, b) for a in frames for b in frames]
        before = routes()
        import astro_positional
        print(len(before), routes() == before)
    """)
    assert int(count) > 300
    assert same == "True"


def test_no_optional_dependency_is_loaded():
    assert not run("""
        import sys, astro_positional
        print(*{"matplotlib", "pandas", "dask", "pyarrow", "scipy"} & set(sys.modules))
    """)


def test_the_first_textbook_call_reads_no_earth_orientation_table():
    opened = run("""
        import sys
        sys.addaudithook(lambda event, args: event == "open" and print(args[0]))
        import astro_positional as ap
        from astropy.coordinates import EarthLocation
        ap.reduce_place(ap.star("Vega"), "2020-01-01", EarthLocation.from_geodetic(0, 50))
        ap.sidereal_time("2020-01-01")
    """)
    assert any("bright_stars" in name for name in opened)
    assert not any("finals" in name or "eopc04" in name for name in opened)


def test_any_date_works_offline_on_astropys_default_settings():
    altitudes = run("""
        import sys, warnings
        attempts = []
        def refuse(event, args):
            if event in ("socket.connect", "socket.getaddrinfo", "urllib.Request"):
                attempts.append(event)
                raise OSError("blocked by the test")
        sys.addaudithook(refuse)
        import astro_positional as ap
        from astropy.coordinates import EarthLocation
        from astropy.time import Time
        from astropy.utils import iers
        site, today = EarthLocation.from_geodetic(0, 90), Time.now().mjd
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", ap.AccuracyWarning)
        for mjd in (-58_000.0, today, 88_200.0):  # 1700, now and 2100
            for theory in ("textbook", "iau"):
                frame = ap.Horizontal(obstime=Time(mjd, format="mjd"), location=site, theory=theory)
                print(ap.star("Vega").transform_to(frame).alt.deg)
        assert not attempts and iers.conf.auto_download
    """)
    # From the pole the altitude is the declination, which precession hardly changes for Vega.
    assert len(altitudes) == 6
    assert all(abs(float(altitude) - 38.78) < 0.25 for altitude in altitudes)
