"""What a header says about its column in a table of abundance.

A header that hammer does not recognise is a plain name. Beside another measure, a plain name leads
to a question, so these lists do not have to be complete.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hammer_cli.inputs.tables.vocabulary import (
    UNITS,
    Role,
    names_identifier,
    parse_header,
    words_of,
)
from hammer_cli.inputs.text import by_word

WHOLE_NAMES = by_word(
    {
        Role.DESCRIPTION: "lat lon long lng easting northing utmx utmy depth meandepth mindepth "
        "maxdepth bottomdepth month mon season seas quarter qtr week day doy date time timec timee "
        "timeend key no row rowid record recordid aphiaid assessmentkey stockkey temperature temp "
        "sst salinity stdevfac stdevfaci stdevfacc stdevface lngtclass lngtclas lengthclass "
        "meanlength",
        Role.CATCH: "tac quota obsc tcbest totalcatch",
        Role.EFFORT: "nsets nhauls ntows nhooks ntrips soaktime samplesize nsamples nobs obse",
        Role.FITTED: "fit exp expected dev smoothed",
        Role.OTHER_MEASURE: "fbar ffmsy erbest fdivfmsy fdivfmgt erdivermsy erdivermgt "
        "udivumsypref udivumgtpref",
    }
)
# Beside a column that is named as an index, these names are not the names of series.
BESIDE_INDEX = by_word(
    {
        Role.DESCRIPTION: "x y accuracy quality flag",
        Role.EFFORT: "n days nstations npositive npos proportionpositive proppositive proppos ppos "
        "obsppos positive percentpositive pctpositive frequency nominalfrequency",
        Role.CATCH: "tc tl",
        Role.FITTED: "hat",
        Role.OTHER_MEASURE: "f er q r",
    }
)
WORDS = by_word(
    {
        Role.DESCRIPTION: "latitude longitude",
        Role.CATCH: "catch catches landings discards harvest yield kept released captura capturas",
        Role.EFFORT: (
            "effort hooks trips sets haul hauls tows dives hours samples stations lances anzuelos"
        ),
        Role.FITTED: "fitted pred predicted prediction residual residuals resid",
        Role.OTHER_MEASURE: "recruits recruitment exploitation mortality pressure",
    }
)
RATES = re.compile(r"[a-z]?pue|index|indices|per")
ABUNDANCE = re.compile(
    r"value|popvalue|obs|observed|observation|abundance|counts?|bio(m(ass)?)?|density|est(imate)?"
    r"|stocksize|stock|ssb|spawners|population|standardi[sz]ed|indice|abundancia|abondance|biomasa"
)
ESTIMATE = re.compile(r"(est|estimate|mean|median)$")
STANDARDISED = re.compile(r"(standardi[sz]ed|stand|std)(cpue|index)?")
NOMINAL = re.compile(r"(nominal|nom)(cpue|index)?|obscpue")
QUALIFIERS = re.compile(
    r"mean|median|mode|average|avg|total|sum|all|overall|combined|nominal|raw|std|scaled|relative"
    r"|log|ln|boot|weight|wt|numbers?|num|ct|spawning|exploitable|adults?|juveniles?|mature|min"
    r"|max|lower|upper|low|high|ll|ul|ratio|fraction|prop|old|new|smooth(ed)?|[nbwr]|tb"
)
"""Words that tell apart two measures of one series, and not two series."""
SE = "(se|sd|sdev|stderr|stderror|standarderror|stdev|std|standarddeviation|err|error|sem)"
SIDE = "(lower|upper|low|high|lo|hi|lwr|upr|min|max|l|u)"
INTERVAL = "(ci|cl|conf|limit|bound|hpd|q|p|95|90|025|975)"
# These patterns match a whole name, or the rest of a name that includes another column's name.
COMPANIONS = {
    Role.CV: re.compile(f"cv|coefficientofvariation|rse|{SE}(log|ln)(scale)?|(log|ln)(scale)?{SE}"),
    Role.SE: re.compile(f"{SE}|var|variance"),
    Role.LIMIT: re.compile(
        f"(?=..)({INTERVAL}*{SIDE}{INTERVAL}*|(ci|cl|q|x|p)?(025|975)(ci)?|ci|ci95|95ci|ll|ul)"
    ),
    Role.FITTED: re.compile("fit|fitted|pred|predicted|exp|expected|hat|smoothed|log|ln|log10"),
}
ERROR_WORDS = re.compile(r"cv|sd|sdev|stderr|error|var|variance|[lu]ci|[lu]cl")
PLAIN_SIDES = {"lower", "upper", "low", "high"}


class Meaning(NamedTuple):
    role: str | None
    """`Role.VALUE` for an index, another role for another measure, or None for a plain name."""
    owner: str | None = None
    """The header of the column whose error, limit or fitted value this column gives."""


def words_in(header: str) -> list[str]:
    """Return the words of a header and its unit, with digits apart from letters."""
    return re.findall(r"\d+|[^\d ]+", " ".join(words_of(header))) or [""]


def measure_of(header: str) -> frozenset[str]:
    """Return the words with which a header names an index of abundance."""
    words = words_in(header)
    measure = {word for word in words if RATES.fullmatch(word) or ABUNDANCE.fullmatch(word)}
    return frozenset(measure | ({"rate"} if _is_rate(header) else set()))


def meanings_of(headers: Sequence[str]) -> list[Meaning]:
    """Return the meaning of each header, which can depend on the other headers."""
    names = {parse_header(header).name: header for header in headers}
    owners = {ESTIMATE.sub("", name): header for name, header in names.items()} | names
    meanings = [_companion(header, owners) or Meaning(_role(header)) for header in headers]
    roles = [meaning.role for meaning in meanings]
    for i, name in enumerate(parse_header(header).name for header in headers):
        beside_index = Role.VALUE in roles[:i] + roles[i + 1 :]
        if beside_index and name in BESIDE_INDEX:
            meanings[i] = Meaning(BESIDE_INDEX[name])
        elif beside_index and roles[i] is None and "depth" in words_in(headers[i]):
            meanings[i] = Meaning(Role.DESCRIPTION)
        elif NOMINAL.fullmatch(name) and any(map(STANDARDISED.fullmatch, names)):
            meanings[i] = Meaning(Role.OTHER_MEASURE)
        elif name in PLAIN_SIDES and not beside_index and roles.count(None) != 1:
            meanings[i] = Meaning(None)  # Upper and Lower may be places.
    return meanings


def _role(header: str) -> str | None:
    words, all_words = parse_header(header).words, words_in(header)
    name = "".join(words).rstrip("0123456789")
    bare = "".join(words[:-1]) if len(words) > 1 and words[-1] in UNITS else name
    if (whole := WHOLE_NAMES.get(name) or WHOLE_NAMES.get(bare)) and not words[-1].isdigit():
        return whole
    if names_identifier(header):
        return Role.DESCRIPTION
    if any(map(ERROR_WORDS.fullmatch, all_words)):
        return Role.SE
    if measure_of(header) and {"log", "ln"} & set(all_words):
        return Role.LOGARITHM
    roles = [WORDS[word] for word in all_words if word in WORDS]
    if _is_rate(header):
        roles = [role for role in roles if role not in (Role.CATCH, Role.EFFORT)]
    return roles[0] if roles else Role.VALUE if measure_of(header) else None


def _companion(header: str, owners: Mapping[str, str]) -> Meaning | None:
    text = re.sub(r"(?<![\d.])2\.5", "025", header).replace("97.5", "975")
    words = words_of(re.sub(r"(?:\.+|_)\d$", "", text))  # R numbers a repeated header.
    name = "".join(word for word in words if UNITS.get(word) != "percent")
    if name == "se" and {"ne", "nw", "sw"} & set(owners):
        return None  # This is the south-east.
    if len(words) == 2 and words[1] in UNITS and re.fullmatch(SE, words[0]):
        name = words[0]
    for spelling in dict.fromkeys((name, parse_header(text).name)):
        for owner, rest in [(None, spelling), *_parts(spelling, owners)]:
            if rest == "ll" and not any(other.endswith("ul") for other in owners):
                continue  # With no upper limit beside it, LL means longline.
            for role, pattern in COMPANIONS.items():
                if pattern.fullmatch(rest) and (owner or role != Role.FITTED):
                    return Meaning(role, owner)
    return None


def _parts(name: str, owners: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Yield each other header that starts or ends a name, with the rest of that name."""
    for size in range(min(len(name) - 1, 200), 0, -1):
        for known, rest in ((name[:size], name[size:]), (name[-size:], name[:-size])):
            if known in owners:
                yield owners[known], rest


def _is_rate(header: str) -> bool:
    words = words_in(header)
    per_effort = re.search(r"/ ?\d* ?(h|hr|hour|haul|tow|set|trip|day|hook|km|nm)", header.lower())
    is_catch_rate = {"catch", "rate"} <= set(words)
    return bool(per_effort) or is_catch_rate or any(map(RATES.fullmatch, words))
