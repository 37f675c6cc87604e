"""What a header says about its column in a table of abundance."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from hammer_cli.inputs.tables.headers import parse_header, words_of
from hammer_cli.inputs.text import by_word


def _set(names: str) -> frozenset[str]:
    return frozenset(names.split())


# What a column is, where this is its whole header.
WHOLE = by_word(
    {
        "a position": "lat latitude lon long lng longitude easting northing utmx utmy",
        "a depth": "depth meandepth mindepth maxdepth bottomdepth",
        "a time of year": "month mon season seas quarter qtr week day doy date time timec timee",
        "an identifier": "id code key no row rowid record recordid aphiaid assessmentkey stockkey",
        "a catch": "catch catches totalcatch landings discards tac quota harvest obsc yield tcbest",
        "an effort": "effort hooks trips sets nsets hauls nhauls tows ntows dives hours nhooks "
        "ntrips soaktime samplesize samples nsamples nobs obse",
        "a fitted value": "fit fitted fittedvalue fittedvalues pred predicted prediction exp "
        "expected residual residuals resid smoothed",
        "a measure of the water": "temperature temp sst salinity",
        "a fishing mortality": "fishingmortality fishingpressure fbar harvestrate ffmsy erbest "
        "fdivfmsy fdivfmgt erdivermsy erdivermgt udivumsypref udivumgtpref",
        "a weight for SPiCT": "stdevfac stdevfaci stdevfacc stdevface",
        "a length": "lngtclass lngtclas lengthclass meanlength",
    }
)
# The same, but only beside a column that is named as an index: alone they may name a series.
BESIDE_INDEX = by_word(
    {
        "a count of samples": "n days stations nstations positivesets npositive npos",
        "a share of samples": "proportionpositive proppositive proppos ppos obsppos positive "
        "percentpositive pctpositive frequency nominalfrequency",
        "a catch": "tc tl",
        "a fitted value": "hat",
        "a position": "x y",
        "a fishing mortality": "f er",
        "a catchability": "q",
    }
)
STANDARDISED = re.compile(r"(?:standardi[sz]ed|stand|std)(?:cpue|index)?")
# Columns that give way to another of the same table: what each is, its name, and the other's.
GIVES_WAY = (
    (
        "the index before standardising",
        re.compile(r"(?:nominal|nom)(?:cpue|index)?|obscpue"),
        STANDARDISED,
    ),
    ("a recruitment", re.compile(r"recruitment|recruits|r"), re.compile(r"ssb|stocksize")),
)
# Words that can mean nothing else, wherever they stand in a header that has no word of a rate.
WORDS = by_word(
    {"a position": "latitude longitude", "an effort": "hooks trips effort", "a catch": "landings"}
)
RATES = _set("per rate rates cpue lpue npue wpue bpue spue index indices")
# Words that leave a column fitted, with a warning.
DOUBTFUL = _set(
    "catch catches discards total sum sets samples sample error lower upper se sd cv var depth lat "
    "lon month fitted predicted n days stations positive proportion median length log ln"
)
INDEX = RATES - {"per", "rate", "rates"} | _set(
    "value obs observed observation abundance count counts biomass density estimate stocksize ssb "
    "popvalue obsi standardised standardized"
)
MASSES = _set("t mt kg g lb lbs tonnes tons")
UNITS = MASSES | _set("m ft fm km dd deg degrees c h hr hrs")
LABELS = _set("name names id code no number label key")

SERIES = _set("series survey fleet site timeseries")
# Columns whose values may tell series apart, or may only describe one.
GROUPS = _set(
    "gear method samplingmethod area region location locality station colony subpopulation "
    "population country vessel unit units index dataset trend study"
)
SPECIES = (
    "binomial",
    "scientific",
    "sci",
    "latin",
    "species",
    "sp",
    "taxon",
    "common",
    "genus",
    "aphia",
)

LOG_SE, CV, BARE_SE, VARIANCE, LIMIT = "log_se", "cv", "se", "variance", "limit"
_SE = (
    "se",
    "sd",
    "stderr",
    "stderror",
    "standarderror",
    "stdev",
    "std",
    "standarddeviation",
    "err",
)
SPREADS = (
    dict.fromkeys((*_SE, "error", "sem"), BARE_SE)
    | {
        name: LOG_SE
        for se in _SE
        for log in ("log", "ln", "logscale")
        for name in (se + log, log + se)
    }
    | by_word({CV: "cv coefficientofvariation rse", VARIANCE: "var variance"})
)
_SIDE = r"(?:lower|upper|low|high|lo|hi|lwr|upr|min|max|l|u)"
_INTERVAL = r"(?:ci|cl|conf|limit|bound|hpd|q|p|95|90|025|975)"
LIMITS = re.compile(
    rf"{_INTERVAL}*{_SIDE}{_INTERVAL}*|(?:ci|cl|q|x|p)?(?:025|975)(?:ci)?|ci|ci95|95ci"
)
PLAIN_SIDES = _set("lower upper low high min max l u")
PERCENT = _set("pct percent perc")
COMPASS = _set("ne nw sw")


class Spread(NamedTuple):
    """A column that gives the uncertainty of an index."""

    kind: str
    of: str | None
    """That index's header, if this one names it."""
    percent: bool


def stem(header: str) -> str:
    """A header's words run together, without a unit or a word such as `name` at its end."""
    words = parse_header(header).words
    return "".join(words[:-1] if len(words) > 1 and words[-1] in LABELS else words)


def is_identifier(header: str) -> bool:
    words = parse_header(header).words
    return bool(words) and words[-1] in ("id", "code")


def is_group(header: str) -> bool:
    """Whether a column is a gear, a place or an identifier, which may tell series apart."""
    return stem(header) in GROUPS or is_identifier(header)


def is_index(header: str) -> bool:
    """Whether a column is named as an index of abundance."""
    parsed = parse_header(header)
    return parsed.name in INDEX or not INDEX.isdisjoint(parsed.words) or _is_rate(header)


def meaning(header: str, beside_index: bool) -> str | None:
    """What a column is, if its header says that it is no index."""
    words = parse_header(header).words
    name = "".join(words)
    if name.startswith("stdevfac"):
        name = name.rstrip("0123456789")
    if name not in WHOLE and len(words) > 1 and words[-1] in UNITS:  # the C of obsC is no unit
        name = "".join(words[:-1])
    if name in WHOLE and not (WHOLE[name] == "a catch" and _is_rate(header)):
        return WHOLE[name]
    if beside_index and name in BESIDE_INDEX:
        return BESIDE_INDEX[name]
    if is_identifier(header):
        return "an identifier"
    telling = WORDS | ({"depth": "a depth"} if beside_index else {})
    return None if _is_rate(header) else next((telling[w] for w in words if w in telling), None)


def by_name(headers: Iterable[str]) -> dict[str, str]:
    return {parse_header(header).name: header for header in headers}


def meaning_beside(header: str, others: Mapping[str, str]) -> str | None:
    """What a column is, if one of the others, as `by_name` gives them, shows it to be no index."""
    parsed = parse_header(header)
    for _, rest in _parts(parsed.name, others):
        if WHOLE.get(rest) == "a fitted value":
            return "a fitted value"
        if rest in ("log", "ln", "log10") and rest in parsed.words:
            return "a logarithm"
    for kind, own, other in GIVES_WAY:
        if own.fullmatch(parsed.name) and any(map(other.fullmatch, others)):
            return kind
    return None


def likeliest(headers: Iterable[str]) -> str:
    """The one to name in a flag that may be pasted: the most like an index, or else the first."""
    return min(
        headers,
        key=lambda header: (
            is_doubtful(header),
            not STANDARDISED.fullmatch(parse_header(header).name),
            not is_index(header),
        ),
    )


def spread(header: str, others: Mapping[str, str]) -> Spread | None:
    """What kind of uncertainty a column holds: named alone, or with another column's name."""
    text = re.sub(r"(?<![\d.])2\.5", "025", header).replace("97.5", "975")
    words = words_of(re.sub(r"(?:\.+|_)\d$", "", text))  # R numbers a repeated header
    percent = "%" in header or not PERCENT.isdisjoint(words)
    name = "".join(word for word in words if word not in PERCENT)
    if name == "se" and not COMPASS.isdisjoint(others):
        return None  # the south-east
    if len(words) == 2 and words[0] in _SE and words[1] in MASSES:
        name = words[0]
    for spelling in dict.fromkeys((name, parse_header(text).name)):
        for other, rest in [(None, spelling), *_parts(spelling, others)]:
            if kind := _kind(rest):
                return Spread(kind, other, percent)
    return None


def is_doubtful(header: str) -> bool:
    """Whether a column that is fitted has a word which suggests that it should not be."""
    words = {word.rstrip("0123456789") for word in parse_header(header).words}
    errors = {"se", "sd", "cv", "var", "error", "lower", "upper", "fitted", "predicted"}
    return "nominal" in words or bool(words & (errors if _is_rate(header) else DOUBTFUL))


def _kind(name: str) -> str | None:
    if LIMITS.fullmatch(name) and len(name) > 1:
        return LIMIT
    return SPREADS.get(name)


def _parts(name: str, others: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Each other header whose name starts or ends this one, the longest first, with the rest."""
    for size in range(min(len(name) - 1, 200), 0, -1):
        for known, rest in ((name[:size], name[size:]), (name[-size:], name[:-size])):
            if known in others:
                yield others[known], rest


def _is_rate(header: str) -> bool:
    return "/" in header or not RATES.isdisjoint(words_of(header))
