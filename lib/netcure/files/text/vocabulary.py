"""What the name of a column or a row says about it."""

import re
import unicodedata
from typing import NamedTuple

from netcure.files.text.decoding import keyword

_THING = "(?:node|vertex|id|name|label|person|user|individual|actor|member|character|player|host)"
#: Names that make a column the sender, or the receiver, whatever else the table holds.
_ENDS = [
    re.compile(rf"{_THING}*(?:{role}){_THING}*|{_THING}+(?:{letter})|{alone}")
    for role, letter, alone in (
        ("source|src|from|sender|origin|tail|start|infector", "1|a|i|u", "u|i|ego|v1|von|quelle"),
        (
            "target|tgt|trg|dst|dest|destination|to|receiver|recipient|head|end|infectee",
            "2|b|j|v",
            "v|j|alter|v2|nach|ziel|contact|friend|neighbou?r",
        ),
    )
]
#: Words that tell the sender from the receiver in two names that are otherwise alike.
_SIDES = (
    "source|src|from|sender|orig|origin[e]?|orige[mn]|o|departure|dep|infector|caller|seller|donor"
    "|exporter|home|h|residence|participant|part|respondent|person|contactor|ego|von|herkunft|start",
    "target|tgt|dst|dest|destination|destino|destinazione|d|to|receiver|recipient|arrival|arr|end"
    "|infectee|callee|buyer|importer|work|w|workplace|contact|cnt|contactee|alter|nach|ziel",
)
_INFECTOR = re.compile(
    r"infect(or|er|edby|eur)|(source|index|parent|primary)(case|patient)|sourceofinfection"
    r"|infectionsource|transmitter|exposedby|contagiadopor|angestecktvon|infectepar"
)
_IDENTIFIER = "id|ids|edgeid|code|key|index|label|name|no|nr|ref|fips|geoid|iso|zip|row|unnamed"
_TIME = (
    "t|ts|time ?stamp|date|datetime|when|onset|epoch|year|yr|month|week|day|yyyymmdd|datum|jahr"
    "|monat|fecha|ano|anno|annee|mois|jour|zeit|hora|heure|hour|(start|end|begin) ?(time|date)?"
)
_TIME_UNITS = (
    "time|clock|tick|step|timestep|slot|frame|elapsed|ms|millis|milliseconds?|secs?|seconds?"
    "|mins?|minutes?|hours|days|temps|tiempo|tempo|zeitpunkt|sekunden?"
)
#: The names of a weight, the likeliest first.
WEIGHTS = ("weight", "weights", "rate", "w", "value", "strength", "count")
_AMOUNT = (
    "weights?|rate|w|value|strength|counts?|n|mean|total|amount|freq|frequency|flows?|contacts"
    "|duration|seconds|minutes|hours|days|times|visits|trips|rating|score|distance|per"
)
_TOTAL = re.compile(
    r"(grand|row|col|column|sub)?(total(s|e|es|i|t|en)?|totaal|sums?|summe|somme|suma|somma|soma"
    r"|summa|all|overall|margins?|gesamt|gesamtsumme|gesamtergebnis|insgesamt|zusammen|razem|ogołem"
    r"|celkem|yhteensa|toplam|ukupno|osszesen|итого|всего|σ|合计|合計|总计|総計|計|합계)"
    r"(general|generale|geral|complessivo|result|ages|in|out)?"
)


SENDER = 0
RECEIVER = 1


class Role(NamedTuple):
    """Which end a name stands for (`SENDER` or `RECEIVER`), and its other words."""

    side: int
    word: str
    rest: tuple[str, ...]
    is_sure: bool


def words(name: str) -> list[str]:
    """The words of a name such as `MoveDate`, `move_date` or `move.date`, without accents."""
    name = re.sub(r"[\u0300-\u036f]|\(.*\)|\[.*\]", "", unicodedata.normalize("NFD", name))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFC", name))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def role(name: str) -> Role | None:
    """The end that a name stands for, if any."""
    parts = words(name)
    sure = [side for side, pattern in enumerate(_ENDS) if pattern.fullmatch(keyword(name))]
    for side in sure or (RECEIVER, SENDER):
        for word in parts:
            if re.fullmatch(_SIDES[side], word):
                rest = tuple(part for part in parts if part != word)
                return Role(side=side, word=word, rest=rest, is_sure=bool(sure))
    if sure:
        return Role(side=sure[0], word=keyword(name), rest=(), is_sure=True)
    return None


def is_infector(name: str) -> bool:
    """Whether a column of a line list, which has a row per case, names who infected that case."""
    return bool(_INFECTOR.search("".join(words(name)))) and not (is_time(name) or is_trait(name))


def is_identifier(name: str) -> bool:
    """Whether a column holds codes or reference numbers. "No. of trips" does not."""
    return _has(_IDENTIFIER, name) and "of" not in words(name)


def is_time(name: str) -> bool:
    """Whether a column says when. "Trips per day" and "travel time" do not."""
    clock = re.fullmatch(r"time(?!s$)\w*|\w*(?<!up)date", keyword(name))
    return bool(clock) or (_has(_TIME, name) and not is_amount(name))


def may_be_time(name: str) -> bool:
    """Whether a column may say when, or how long: "contact time", "seconds" or "tick"."""
    return _has(_TIME_UNITS, name) and "per" not in words(name)


def is_duration(name: str) -> bool:
    """Whether a column says how long, and not when."""
    return _has("duration|dur|length|total|mean|spent|travel|delay|between", name)


def is_status(name: str) -> bool:
    """Whether a column says what part a person plays, such as nurse or patient."""
    return _has("role|status", name)


def is_amount(name: str) -> bool:
    """Whether a column says how much."""
    return _has(_AMOUNT, name)


def is_trait(name: str) -> bool:
    """Whether a column describes a thing, so that its numbers measure no contact."""
    return _has("type|kind|age|sex|gender|generation|lat|latitude|lon|lng|longitude", name)


def is_heading(name: str) -> bool:
    """Whether a cell is a usual name for a column of labels."""
    usual = rf"{_THING}|case|patient|place|location|venue|farm|{'|'.join(_SIDES)}"
    return len(name) > 1 and all(re.fullmatch(usual, word) for word in words(name) or [""])


def is_total(name: str) -> bool:
    """Whether a row or column of a matrix is named as the sum of the others."""
    return bool(_TOTAL.fullmatch("".join(words(name))))


def is_summary(name: str) -> bool:
    """Whether a row or column of a matrix is named as a total, or as another figure beside it."""
    return _has("totals?|sum|mean|average|population|pop|participants", name) or is_total(name)


def _has(pattern: str, name: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(name))))
