"""Composes random pieces in the common rhythms of popular and classical music."""
from random import Random
from typing import NamedTuple

from score import DRUMS, MELODY, Note, Score

MAJOR, MINOR = (0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10)
TWELVE_BAR_BLUES = [degree for degree in (0, 0, 0, 0, 3, 3, 0, 0, 4, 3, 0, 0) for _ in range(2)]
BASS = 0
CHORD_PROGRAMS = (0, 0, 1, 4, 5, 7, 16, 18, 24, 25, 25, 26, 27, 27, 28, 29, 30, 30, 46, 48, 49,
                  50, 52, 61, 62, 80, 81, 88, 89, 90, 105)
MELODY_PROGRAMS = (0, 11, 22, 26, 29, 30, 40, 52, 53, 53, 54, 56, 65, 66, 71, 73, 80, 81, 85, 110)
CLASSICAL_PROGRAMS = (0, 0, 0, 0, 6, 19, 24, 40, 42, 45, 46, 48, 48, 48, 49, 60, 68, 71, 73)
PERCUSSION = (37, 39, 44, 45, 47, 54, 56, 60, 62, 63, 64, 69, 70, 75, 82)


class Style(NamedTuple):
    """Each pattern gives, for each step of a bar, the chance of a note in ninths."""
    bpm: tuple[int, int]
    steps: int  # in a beat
    kick: str
    snare: str
    cymbal: str
    bass: str
    chords: str


STYLES = {
    "pop": Style((64, 135), 4, "9002102071310021", "0000900101009001", "9171917191719171",
                 "9002104160312031", "9012414152314141"),
    "slow pop": Style((60, 100), 4, "9003002161400020", "0000900000009001", "9696969696969696",
                      "9002003050201020", "9242624272426242"),
    "rock": Style((90, 185), 2, "92147512", "00900090", "98989898", "96677767", "95675756"),
    "metal": Style((85, 190), 4, "9575657595756575", "0000900000009000", "9050905090509050",
                   "9575757585757575", "9474757584757474"),
    "punk": Style((85, 175), 4, "9101950291019502", "0090009000900090", "9090909090909090",
                  "9999999999999999", "9898989898989898"),
    "disco": Style((104, 138), 4, "9000900090009000", "0000900000009000", "5494549454945494",
                   "8162516261625162", "5243425342434252"),
    "house": Style((116, 150), 4, "9000900090009001", "0000700000007000", "1191119111911191",
                   "2283228322832283", "3254335342542353"),
    "trance": Style((124, 165), 4, "9000900090009000", "0000500000005000", "3393339333933393",
                    "0293029302930293", "4465446544654465"),
    "latin": Style((85, 130), 4, "6003601260036012", "5014106012504161", "8576857685768576",
                   "6006206260062062", "4255245244524552"),
    "sparse pop": Style((72, 128), 4, "9002114131411020", "0000900000009000", "3232323232323232",
                        "9003004020300020", "8224225232422422"),
    "hip-hop": Style((76, 112), 4, "9023002333610122", "0000900101009001", "9181918191819181",
                     "9013002232510122", "7122212231322121"),
    "trap": Style((62, 85), 4, "9003003123420121", "0000900101009001", "9999999999999999",
                  "9002002012310010", "9020302040203020"),
    "dembow": Style((88, 125), 4, "9000900090009000", "0009008000090080", "7171717171717171",
                    "9006004080060040", "6006006050060060"),
    "funk": Style((88, 125), 4, "9133013323520222", "0102901313129013", "9686968696869686",
                  "9234124343532433", "4335524543445345"),
    "breakbeat": Style((120, 178), 4, "9030001001810010", "0000900303009002", "8181818181818181",
                       "9002003000400010", "7002002020200010"),
    "reggae": Style((62, 102), 4, "4000900040009000", "0000900100009001", "8383838383838383",
                    "7455424265553221", "0093009300930093"),
    "ska": Style((125, 175), 2, "40009000", "00009001", "86868686", "75645442", "00920092"),
    "country": Style((80, 165), 2, "90019001", "01910191", "75757575", "90109021", "30953095"),
    "two-beat": Style((80, 135), 4, "9000900090009000", "0191019101910191", "5454545454545454",
                      "9000900090009010", "2193219321932193"),
    "shuffle": Style((80, 165), 3, "903203803203", "001901001901", "908908908908",
                     "905905905905", "606606606606"),
    "slow blues": Style((50, 85), 3, "901004802003", "000900000901", "999999999999",
                        "902514802524", "866766766766"),
    "swing": Style((100, 230), 3, "301001101002", "002102002102", "901908901908",
                   "900901900901", "403204203204"),
    "waltz": Style((75, 190), 2, "900001", "007070", "938383", "901121", "428282"),
    "classical": Style((55, 150), 2, "", "", "", "91316141", "76767676"),
    "flowing": Style((55, 135), 4, "", "", "", "9020402060204020", "8888888888888888"),
    "slow waltz": Style((72, 105), 3, "900000001", "001701703", "903806806", "900101102",
                        "602602603"),
    "minuet": Style((60, 170), 2, "", "", "", "913141", "768686"),
    "compound": Style((48, 115), 3, "", "", "", "901502701502", "878878878878"),
}

# Styles with few notes between the beats, or none.
SIMPLE_STYLES = [
    Style((62, 180), 2, "90009000", "00900090", "09090909", "90707070", "20909090"),
    Style((62, 180), 2, "90009000", "00900090", "99999999", "90609060", "80808080"),
    Style((60, 105), 2, "90019100", "00900090", "79797979", "90606060", "50809080"),
    Style((58, 98), 2, "90009000", "00900090", "09090909", "90808080", "20909090"),
    Style((58, 98), 2, "90029200", "00900090", "99999999", "90626262", "62828282"),
    Style((70, 185), 1, "9090", "0909", "9999", "9585", "5999"),
    Style((95, 175), 2, "90909090", "00500050", "09090909", "55555555", "42424242"),
    Style((65, 185), 1, "", "", "", "9252", "3999"),
    Style((70, 195), 1, "", "", "", "911", "199"),
    Style((70, 175), 2, "", "", "", "901010", "219191"),
    Style((75, 190), 1, "900", "077", "999", "900", "099"),
]


class Harmony:
    """A key, and a degree of its scale for each half of each bar."""

    def __init__(self, random: Random, bars: int) -> None:
        self.root = random.randrange(12)
        self.scale = random.choice((MAJOR, MAJOR, MINOR))
        self.degrees: list[int] = []
        while len(self.degrees) < 2 * bars:
            lengths = random.choice(((2,), (2,), (2,), (2,), (4,), (4, 2, 2), (2, 1, 1), (2, 1, 1),
                                     (1,), (8,), (6, 1, 1)))
            loop: list[int] = []
            for length in (lengths * 8)[:random.choice((4, 8, 16)) * len(lengths) // sum(lengths)
                                        or 1]:
                degree = random.choice((0, 0, 1, 2, 3, 3, 4, 4, 5, 5, 6))
                loop += [0 if not loop and random.random() < 0.6 else degree] * length
            self.degrees += (loop * 8)[:16] if random.random() < 0.9 else TWELVE_BAR_BLUES

    def degree_at(self, beat: float, metre: int) -> int:
        half = int(beat / 2) if metre == 4 else int(beat / 3) * 2
        return self.degrees[min(half, len(self.degrees) - 1)]

    def pitch(self, degree: int) -> int:
        return self.root + self.scale[degree % 7] + degree // 7 * 12


def add_melody(score: Score, random: Random, harmony: Harmony, metre: int, steps: int) -> None:
    syncopation = random.choice((0, 0.2, 0.5))
    lengths = random.choice(((1, 1, 1, 2), (1, 1, 2, 2, 3, 4), (2, 2, 4, 4, 6, 8)))
    lengths = tuple(1 + length // 2 for length in lengths) if steps == 4 and \
        score.periods[0] < 0.5 else lengths
    degree = 7
    for phrase in range(0, len(score.places), 2 * metre):
        step = (phrase + random.choice((-1, 0, 0, 0, 1))) * steps + random.choice((0, 0, -1, 1))
        end = (phrase + metre + random.randrange(metre)) * steps
        while 0 <= step < end:
            length = random.choice(lengths)
            if random.random() >= syncopation and (length > 1 or steps == 3):
                length = steps - step % steps + (length - 1) // steps * steps - \
                    (steps == 3 and step % 3 == 0 and length == 1)
            degree = min(max(degree + random.choice((-2, -1, -1, 0, 1, 1, 2)), 2), 13)
            if length >= steps:
                degree -= (degree - harmony.degree_at(step / steps + 0.5, metre)) % 7 % 2
            held = length if step + length < end else length + steps
            score.notes.append(Note(step / steps, held / steps * 0.95, MELODY,
                                    52 + harmony.pitch(degree), random.randint(80, 115)))
            step += length


def rhythm(random: Random, pattern: str, bars: int) -> list[tuple[int, int]]:
    """Returns (step, velocity) for a figure of one or two bars that repeats with variations."""
    chances = [int(digit) / 9 for digit in pattern] * random.choice((1, 2))
    figure = [random.random() < chance for chance in chances]
    variation = random.choice((0, 0.05, 0.15, 0.5))
    accent = random.uniform(0, 50)
    hits = []
    for step in range(len(pattern) * bars):
        chance = chances[step % len(chances)]
        if random.random() < chance if random.random() < variation else figure[step % len(figure)]:
            hits.append((step, int(112 - accent * (1 - chance))))
    return hits


def drum_notes(random: Random, style: Style, bars: int) -> list[Note]:
    parts = [(style.kick, 36, 0), (style.snare, random.choice((38, 38, 38, 40, 39, 37)), 0),
             (style.cymbal, random.choice((42, 42, 42, 44, 46, 51, 70)), 20),
             ("".join(random.choice("0157") for _ in style.kick), random.choice(PERCUSSION), 35)]
    notes = [Note(step / style.steps, 0.2, DRUMS, pitch, velocity - softer)
             for pattern, pitch, softer in parts if random.random() < (0.9 if softer < 30 else 0.4)
             for step, velocity in rhythm(random, pattern, bars)]
    if random.random() < 0.4:
        notes.append(Note(0, 1, DRUMS, 49, 100))
    if random.random() < 0.4:
        end = len(style.kick) * bars
        first = end - style.steps * random.choice((1, 2, 3))
        notes = [note for note in notes if note.start * style.steps < first]
        notes += [Note(step / style.steps, 0.2, DRUMS, random.choice((36, 38, 38, 43, 45, 47)), 100)
                  for step in range(first, end) if random.random() < 0.8]
    return notes


def pitched_notes(random: Random, style: Style, harmony: Harmony, channel: int,
                  first_beat: int, bars: int) -> list[Note]:
    metre = len(style.bass) // style.steps
    manner = "bass" if channel == BASS else random.choice(("chords", "chords", "arpeggio", "pad"))
    pattern = style.bass if channel == BASS else style.chords
    if manner == "pad":
        pattern = ("9" + "0" * (len(pattern) // (metre - 2) - 1)) * (metre - 2)
    hits = rhythm(random, pattern, bars)
    anticipation = random.choice((0, 0, 0.5)) if style.kick and style.steps > 1 else 0
    legato = random.choice((0.4, 0.7, 0.95, 1, 1))
    voicing = random.choice(((0, 2, 4), (0, 4, 7), (2, 4, 6), (0, 2, 4, 7), (-3, 0, 2), (-7, -3)))
    figure = [0] + [random.choice((0, 0, 0, 2, 4, 4, 7, 1) if channel == BASS else (0, 2, 4, 7, 9))
                    for _ in pattern[1:]]
    figure = [0] * len(figure) if channel == BASS and random.random() < 0.4 else figure
    base = 26 + 12 * (not style.kick) if channel == BASS else random.choice((50, 50, 62))
    strum = random.choice((0, 0, 0.002, 0.004))  # beats for each step of the scale
    notes = []
    for (step, velocity), (following, _) in zip(hits, hits[1:] + [(len(pattern) * bars, 0)]):
        start = first_beat + step / style.steps
        root = harmony.degree_at(start + anticipation, metre)
        length = (following - step) / style.steps * (1 if manner == "pad" else legato)
        for offset in voicing if manner in ("chords", "pad") else [figure[step % len(figure)]]:
            pitch = base - 2 + harmony.pitch(root + offset) - 12 * (harmony.pitch(root) > 15)
            notes.append(Note(start + strum * offset, length * (2 if manner == "arpeggio" else 1),
                              channel, pitch, velocity - 15 * (channel != BASS)))
    return notes


def compose(random: Random, is_simple: bool, bars: int = 32) -> Score:
    usual_styles = [*STYLES.values(), *[STYLES[name] for name in ("pop", "slow pop")] * 2]
    style = random.choice(SIMPLE_STYLES if is_simple else usual_styles)
    metre = len(style.bass) // style.steps
    score = Score(places=list(range(1, metre + 1)) * bars,
                  periods=[60 / random.triangular(*style.bpm)] * metre * bars)
    channels = range(random.random() < 0.15, random.randint(2, 4))
    for channel in channels:
        programs = range(32, 40) if channel == BASS else CHORD_PROGRAMS
        score.programs[channel] = random.choice(programs if style.kick else CLASSICAL_PROGRAMS)
    score.programs[MELODY] = random.choice(MELODY_PROGRAMS if style.kick else CLASSICAL_PROGRAMS)
    harmony = Harmony(random, bars)
    seeds = [random.random() for _ in range(5)]
    for first_beat in range(0, bars * metre, 4 * metre):
        seeds = [random.random() if random.random() < 0.25 else seed for seed in seeds]
        if style.kick and random.random() < 0.92:
            score.notes += [note._replace(start=note.start + first_beat)
                            for note in drum_notes(Random(seeds[-1]), style, 4)]
        for channel in channels:
            if channel == 1 or random.random() < 0.88:
                score.notes += pitched_notes(Random(seeds[channel]), style, harmony, channel,
                                             first_beat, 4)
    add_melody(score, random, harmony, metre, style.steps)
    if style.steps == 4 and style.kick and random.random() < 0.25:
        delay = random.uniform(0.02, 0.085)  # swung sixteenths
        score.notes = [note._replace(start=note.start + delay * (round(note.start * 4) % 2))
                       for note in score.notes]
    return score
