import math

import numpy as np
import pytest

from flexslew import InputError
from synthesis.plants.readers.mode_table import read_mode_table

CLEAN = "Frequency (Hz),Damping (%)\n0.4,2\n1.25,0.5\n"
MODES = [(0.8 * math.pi, 0.02), (2.5 * math.pi, 0.005)]


@pytest.fixture
def read(tmp_path):
    def call(text):
        path = tmp_path / "modes.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return read_mode_table(path)

    return call


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_every_encoding_and_line_end(read, encoding, newline):
    text = "Prüfstand, 20 °C\n" + CLEAN
    assert read(text.replace("\n", newline).encode(encoding)) == read(CLEAN)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Frequency (Hz);Damping (%)\n0,4;2\n1,250;0,5",
        "Frequency (Hz)\tDamping (%)\n0,4\t2\n1,25\t0,5\n",
        'Frequency (Hz),Damping (%)\n"0,4","2"\n"1,25","0,5"\n',
        "```csv\n" + CLEAN.replace("0.4", "０．４") + "```\n",
        "sep=;\nFrequency (Hz);Damping (%)\n0.4;2\n1.250;0.5\n",
        "  FREQUENCY (HZ) ,  DAMPING  (%) \n 0.4 , 2 \n1.25\u00a0, 0.5\n",
        "frequency_hz,damping_ratio\n0.4,0.02\n1.25,5E-3\n",
        "zeta,f [kHz]\n.02,0.0004\n.005,0.00125\n",
        "Natural Frequency / Hz,% critical damping\n0.4,2\n1.25,0.5\n",
        "Freq. in rpm,Damping Ratio (%)\n24,2\n75,0.5\n",
        "Eigenfrequenz [Hz];Dämpfung [%]\n0,4;2\n1,25;0,5\n",
        "frequency,damping\n0.4 Hz,2%\n1.25Hz,0.5 %\n",
        "Frequency (Hz),Damping (%)\n0.4,2%\n1.25,0.50%\n",
        "Frequenz [Hz];Dämpfungsgrad [%]\n0,4;2\n1,25;0,5\n",
        "Fréquence (Hz);Taux d'amortissement (%)\n0,4;2\n1,25;0,5\n",
        "Frequency(Hertz),Measured damping (%)\n0.4,2\n1.25,0.5\n",
        "Frequency (CPM),Estimated frequency (Hz),Damping (%)\n24,9,2\n75,9,0.5\n",
        "Period,Frequency,Damping\nsec,Cyc/Sec,%\n2.5,0.4,2\n0.8,1.25,0.5\n",
        "Mode,Frequency,Damping\n,[Hz],[%]\n1,0.4,2\n2,1.25,0.5\n",
        "Frequency\nModal test, frequency, 3 May\n\n,,\n" + CLEAN,
        ',No,Frequency (Hz),Note,Damping (%),X,Y,Z,\n,1,0.4,"bending, 1st",2,1,2,3,\n'
        "\n,,,,\n,2,1.25,=1+1,0.5,1,2,3,,\n",
        'Mode,f (Hz),F (N),Damping (%),Note\n#1,0.4,7,2,"two\nlines"\n#2,1.25,8,0.5,\n',
        "# Frequency (Hz),Damping (%)\n0.4,2\n# 9,9\n1.25,0.5\n",
        "Frequency (Hz),Omega (rad/s),Damped frequency (Hz),Damping (%),Damping (Hz)\n"
        "0.4,2.513,0.3,2,9\n1.25,7.854,1,0.5,9\n",
    ],
)
def test_tables_as_people_save_them(read, text):
    modes, notes = read(text)
    np.testing.assert_allclose(modes, MODES, rtol=1e-15)
    assert notes == []


@pytest.mark.parametrize("cell", ["1,250.5", "1.250,5", "1 250,5", "1'250.5"])
def test_thousands_are_read_where_they_are_clear(read, cell):
    assert read(f"Mode\tOmega (rad/s)\n1\t{cell}\n")[0] == [(1250.5, 0)]


def test_a_damped_frequency_is_that_of_the_ringing(read):
    ((w, z),), _ = read("Damped frequency (rad/s),Damping (%)\n4,60\n")
    assert (w, z) == (pytest.approx(5), 0.6)


@pytest.mark.parametrize(
    "title",
    ["Loss factor", "Log. dec.", "Q", "Q-factor", "D (%)", "% Cr", "Amortiguamiento (%)", "? (%)", "ζ"],
)
def test_damping_under_another_name_is_not_dropped(read, title):
    with pytest.raises(InputError, match=r"line 1: if .* is the damping"):
        read(f"Frequency (Hz),{title}\n0.4,0.02\n".encode("cp1253"))


@pytest.mark.parametrize(
    "title", ["MAC (%)", "Quality", "UX (%)", "Damped period (s)", "Undamped period (s)"]
)
def test_other_titles_are_not_taken_for_damping(read, title):
    assert read(f"Omega (rad/s),{title}\n3,0.02\n")[0] == [(3, 0)]


def test_a_table_without_damping_says_so(read):
    assert read("Omega (rad/s)\n2,5\n3\n") == (
        [(2.5, 0), (3, 0)],
        ["The table has no damping column, so its modes are taken as undamped."],
    )


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("\n", "is empty"),
        (CLEAN + "1,2\0", "line 4: a zero byte"),
        ("0.4,2\n", "line 1: .*no row names a frequency column"),
        ("Frequncy (Hz),Damping (%)\n0.4,2\n", "line 1: .*'Frequncy"),
        ("Title\nFrequency (Hz),Dampng (%)\n0.4,2\n", r"line 2: if 'Dampng \(%\)' is the damping"),
        ("Frequency (Hz),Damping (Hz)\n0.4,0.01\n", "line 1: if .* is the damping"),
        ("Mode,Frequency (Hz)\n1,2\n2,4\nMean,3\n", "line 4: the row 'Mean' seems to sum up"),
        ("Frequency (Hz)\n9\n\n" + CLEAN, "line 4: a second table"),
        ("f (Hz),z\n0.4,0.01\n", "line 1: if 'z' is the damping"),
        ("Frequency (Hz)\n1\n#N/A\n", "line 3: '#N/A' .* is not a number"),
        ("Frequency (Hz),Damping (%)\n", "line 1: no modes"),
        ("Frequency,Damping (%)\n0.4,2\n", "line 2: 'Frequency' has no unit"),
        ("Frequency (1/s)\n0.4\n", "line 2: .*could mean either"),
        ("Frequency (Hz),Damping\n0.4,0.01\n1,2\n", "line 3: 2 under 'Damping' may be a percentage"),
        ("Frequency (Hz),Damping\n0.4,0.5\n", "line 2: 0.5 under 'Damping' may be a percentage"),
        ("Frequency (Hz),Damping (%)\n0,4,2\n", "line 2: more cells than the 2 titles"),
        ("Frequency (Hz),Damping (%),\n0,4,2,\n", "line 2: more cells than the 2 titles"),
        ("Frequency (Hz)\tDamping (%)\n1,234\t2\n", "line 2: the mark in '1,234' may be decimal"),
        ("Frequency (Hz);Damping (%)\n0,4;2\n1.234;2\n", "line 3: the mark in '1.234' may be decimal"),
        ("Frequency (Hz),Damping (%)\n0.4,2\n\n1.2,\n", "line 4: the cell under .* is empty"),
        ("Frequency (Hz),Damping (%)\nn/a,n/a\n1,2\n", "line 2: 'n/a' is no number"),
        ("Frequency (Hz),Damping (%)\n1,2\nNaN,2\n", "line 3: 'NaN' .* is not a number"),
        ("Frequency (Hz);Damping (%)\n1.2.2024;2\n", "line 2: .* is not a number"),
        ("Frequency (Hz),Damping (%)\n0,0\n", "line 2: .*leave the rigid body out"),
        ("Frequency (Hz),Damping (%)\n-1,2\n", "line 2: .*must be positive"),
        ("Frequency (Hz),Damping (%)\n1,100\n", "line 2: .*below 1"),
        ("Frequency (Hz),Frequency (Hz)\n1,2\n", "line 2: .*different values"),
        ('Frequency (Hz),Note\n1,"open\n2,b\n3,c\n', "line 2: .*quotation"),
        ("Frequency (Hz)\n" + "1\n" * 1000, "more modes than the limit"),
        (b"PK\x03\x04sheet", "save the sheet as CSV"),
        (b"\xff\xfeF\x00r", "damaged"),
        (b"\n" * 1_000_001, "larger than the limit"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_an_ambiguous_table_gets_the_line_and_the_cause(read, text, complaint):
    with pytest.raises(InputError, match=f"modes.csv.*{complaint}"):
        read(text)
