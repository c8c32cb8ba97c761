"""Arranges random chords in the styles of MMA, the Musical MIDI Accompaniment program."""
import re
import subprocess
import tempfile
from pathlib import Path
from random import Random

from composer import MELODY_PROGRAMS, Harmony, add_melody
from score import MELODY, Score, read_midi

LIBRARY = Path("/usr/share/mma/lib")
NOTE_NAMES = "C Db D Eb E F Gb G Ab A Bb B".split()

# The first pattern that matches a style's name gives its usual tempo.
TEMPOS = [
    ("slow|ballad|bald|ambient|lullaby|hymn|serenade|trip|mellow", (60, 100)),
    ("fast|vienese|bebop|quickstep|jive|gypsy|french|dixie|charleston|ska|twist|punk", (140, 200)),
    ("jazzwaltz|bluegrass|salsa|mambo|boogie|boggie|bigband|zydeco|polka|samba", (120, 190)),
    ("swing|jazz|foxtrot|broadway|showtune|50s|60s|metal|bossa", (105, 175)),
    ("waltz", (80, 160)),
    ("dance|disco|house|techno|trance|rave|boneym|chacha|tango|march", (112, 142)),
    ("16|hip|funk|soul|r.?b|fusion", (72, 115)),
    ("rock|shuffle|country", (88, 160)),
    ("", (78, 135)),
]


def style_files() -> list[Path]:
    return [path for folder in ("casio", "kara", "pflib", "stdlib", "yamaha")
            for path in sorted((LIBRARY / folder).glob("*.mma"))
            if not re.search("metronome|none|68|128|54", path.name)]


def chord_name(harmony: Harmony, degree: int, has_seventh: bool) -> str:
    root, third, seventh = (harmony.pitch(degree + offset) for offset in (0, 2, 6))
    suffix = ("M7" if seventh - root == 11 else "7") if has_seventh else ""
    return NOTE_NAMES[root % 12] + ("m" if third - root == 3 else "") + suffix


def arrange(random: Random, style: Path, bars: int = 64) -> Score | None:
    """Returns None for a style that is not in three or four, or that MMA rejects."""
    text = re.sub("//.*", "", style.read_text(errors="replace"))
    times = set(re.findall(r"(?im)^\s*Time\s+(\d+)", text))
    grooves = [name for name in re.findall(r"(?im)^\s*DefGroove\s+(\S+)", text)
               if not re.search("(?i)intro|end|fill|break", name)]
    if times not in ({"3"}, {"4"}) or not grooves:
        return None
    metre = int(times.pop())
    harmony = Harmony(random, bars)
    has_sevenths = bool(re.search("jazz|swing|blues|bossa|soul|funk", style.name))
    lines = [f"RndSeed {random.randrange(10**6)}", f"Use {style}"]
    for bar in range(bars):
        if bar % 8 == 0:
            lines.append(f"Groove {random.choice(grooves)}")
        first, second = (chord_name(harmony, degree, has_sevenths)
                         for degree in harmony.degrees[2 * bar:2 * bar + 2])
        lines.append(f"{first} / {second}" if metre == 4 else first)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "song.mma").write_text("\n".join(lines) + "\n")
        if subprocess.run(["mma", "song.mma"], cwd=folder, capture_output=True).returncode != 0:
            return None
        score = read_midi(Path(folder, "song.mid"))
    if abs(len(score.places) - 8 - bars * metre) > 2 * metre:
        return None
    bpm = next(bpm for pattern, bpm in TEMPOS if re.search(pattern, style.stem.lower()))
    score.places = list(range(1, metre + 1)) * bars
    score.periods = [60 / random.triangular(*bpm)] * metre * bars
    score.notes = [note._replace(channel=0) if note.channel == MELODY else note
                   for note in score.notes]
    score.programs[0] = score.programs.get(MELODY, 0)
    score.volumes[0] = score.volumes.pop(MELODY, 99)
    score.programs[MELODY] = random.choice(MELODY_PROGRAMS)
    triplets = sum(0.6 < note.start % 1 < 0.71 for note in score.notes)
    eighths = sum(0.45 < note.start % 1 < 0.55 for note in score.notes)
    add_melody(score, random, harmony, metre, 3 if triplets > eighths else 2)
    return score
