"""What the words in a heading or a cell hint at. The proof is in the figures."""

import re

from rectreport.inputs.region_names import fold

TOGETHER = r"zusammen|ensemble|razem|spolu"
"""Words for a total that are also the names of parties."""
WORDS = (
    rf"tota+l(?:e|i|t|es|s)?|sum(?:me|ma)?|(?:ins)?gesamt|{TOGETHER}|ogolem|celkem"
    r"|yhteensa|ialt|osszesen|toplam|jumlah|ukupno|всего|итого|усього|συνολο|कुल"
    r"|計|総数|総計|合計|合计|总计|總計|계|합계|총계|전체"
)
TOTAL = re.compile(
    rf"(?:grand)?(?:{WORDS})(?:general|geral)?|all|alle|both|overall|tous|ambossexos"
    r"|(?:all|both|total)(?:sexes|genders|ages|races|persons|people|origins|causes|sectors"
    r"|categories|regions|states|areas)"
)
HAS_TOTAL = re.compile(
    rf"(?<![^\W_])(?:sub-?)?(?:{WORDS})(?![^\W_])|^all (?!other)\w+$|^_?tot$", re.I
)
OF_WHICH = re.compile(r"(?i)[\W_]*(of which|thereof|darunter|davon|dont|di cui|waarvan|w tym|うち)")
AGGREGATE = re.compile(
    rf"\b({WORDS}|all|average|national|world|global|other|unknown|rest|regions?|union|euro area"
    r"|countries|states|income|dividend|oecd|ida|ibrd|international|situations|channel islands"
    r"|(eu|ea|eea)[\d_-]*|efta|africa|asia|europe|americas?|oceania|caribbean|middle east|usa?"
    r"|northeast|midwest)\b|^(south|west)$|^owid_|_tot$",
    re.IGNORECASE,
)
"""A key that may stand for several regions."""

EXTRA_REGIO = re.compile("[A-Z]{2}Z{1,3}")
"""Eurostat's code for what belongs to no region of a country."""

RATE = re.compile(
    r"\b(rate|ratio|percent\w*|per cent|pct|perc|proportion|densit[yéeà]|densidade?|(?<!of )median"
    r"|expectancy|\w*erwartung|\w*index|capita|taux|\w*quote|\w*anteil|\w*dichte|tasa|tasso|stopa"
    r"|míra|podíl|odsetek|inzidenz|prevalence|porcentaje|prozent\w*|pourcentage"
    r"|(per|je|pro|por|pour) ?(\d+|head|person|inhabitants?|einwohner|kopf|habitant\w*|residents?"
    r"|household|thousand|million|lakh|k?m[2²]?|sq\w*|hectare)|(eur|pps|nac|kg|kgoe) hab)\b"
    r"|(?<!\d)[%‰％]|[率율]|密度|人均|割合|밀도"
)
SHARE = re.compile(r"share|percent|per cent|pct|proportion|anteil|podíl|prozent|po[u]?rcenta|[%％]")
"""Those rates that may be each region's part of one whole."""
MEAN = re.compile(
    r"\b(average|avg|mean|moyenne?|durchschnitt\w*|promedio|průměrn\w+|przeciętn\w+|gemiddelde?)\b"
    r"|平均|평균"
)
RATE_IF_SMALL = re.compile(r"\b(rates|share|score|growth|turnout|\w*beteiligung|pc|taxa)\b")
MAYBE_RATE = re.compile(r"\b(per|je|pro|prices?|pay|wages?|salary)\b")
PEOPLE = re.compile(
    r"\b(pop\w*|people|persons|residents|inhabitants|einwohner\w*|bevölkerung|inwoners|población"
    r"|habitant\w*|nüfus\w*|penduduk)\b"
)
MEASURES = re.compile(r"units?|uom|unit of measure|(indicator|measure|metric)( name| label| code)?")
"""A column that says what each row's figure is of."""

PARTY = re.compile(
    r"\b(party\w*|parties|partei|parti|partido|partito|partij|partia|fraktion|fractie|faction"
    r"|nuance|strana|komitet|caucus|eu ?group|(political|parliamentary|ep) (group|affiliation)"
    r"|groupe politique)\b|政党|党派"
)
NAME = re.compile(
    r"\b(\w*name|candidat\w*|kandidat\w*|member|mp|mep|nom|nombre|nome|naam|representative"
    r"|senator)\b"
)
SEAT = re.compile(r"\b(district|constituency|riding|wahlkreis|circonscription)\b")
SEAT_NUMBER = re.compile(r"(congressional )?district( (no|num|number))?|cd ?\d*(fp)?")
PERSON = re.compile(f"{NAME.pattern}|{SEAT.pattern}")
"""What tells one member or candidate from another."""
WINNER = re.compile(
    r"\b(winn(er|ing)\w*|won by|first( party|\d+)?$|held by|(wahl)?sieger|gewinner|vainqueur"
    r"|ganador|vincitore|winnaar|vencedor)"
)
SEATS = re.compile(
    r"\b(seats|electoral( college)? votes|electors|ev|mandates?|delegates|members|meps|mps"
    r"|representatives|sitze|sièges|escaños|seggi|zetels|mandatos|mandaty|cadeiras)\b|議席|席位"
)
VOTES = re.compile(
    r"votes\b|\b(vote count|\w*stimmen?|hlasy|hlasů|voix|votos|voti|stemmen|głosy)\b|得票"
)
CHAMBER = re.compile(
    r"chamber|office|kammer|chambre|cámara|(u s |us |state )?(house|senate?|senator|rep|sen|sejm"
    r"|representative|president|governor|commons|lords|bundestag|landtag)"
)
CONTEST = re.compile(
    rf"{CHAMBER.pattern}|contest( name)?|stage|special|stimme|run-?off|pri|gen"
    r"|(id )?(election|wahl|wybory|volby|scrutin|elezione|elección)( type| id| name)?"
    r"|(\w+ )?(round|tour|wahlgang|vuelta|turno|tura|kolo|ballot)( \w+)?"
    r"|(primary|general)( election)?|(erst|zweit)stimmen?|(constituency|list|first|second) votes?"
)
"""As `CHAMBER`, it fits both a column's heading and its cells."""
ELECTORATE = re.compile(
    r"(total )?((registered|eligible)( \w+)?|elector(s|ate)|voters|ballots( cast| counted)?"
    r"|turnout|times (cast|counted)|inscrits|votants|wahlberechtigte|wähler|wählende|censo|votantes"
    r"|elettori|votanti|kiesgerechtigden|opkomst|.*uprawnion.*|voliči.*|vydané obálky)( - \w+)?"
    r"|valid votes|gültige( stimmen)?|exprimés|votos válidos|voti validi|platné hlasy|głosy ważne"
)
NO_VOTE = re.compile(
    r"(invalid|spoilt|spoiled|rejected|blank|void|over|under) ?(votes|ballots)?|abstentions?"
    r"|blancs|nuls|ungültige?( stimmen)?|nulos|ongeldig"
)


def spaced(heading: str) -> str:
    heading = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[A-Za-z]{2})(?=\d{4})|_", " ", heading)
    return " ".join(re.sub(r"(?i)^pop(\b\.? ?|(?=est))", "Population ", heading).split())


def words_of(heading: str) -> str:
    """As the patterns for headings expect it."""
    return " ".join(spaced(heading).lower().replace(".", " ").split())


def is_total(text: str) -> bool:
    """Whether it says Total and nothing more."""
    return len(text) < 40 and bool(TOTAL.fullmatch(text) or TOTAL.fullmatch(fold(text)))


def mentions_total(text: str) -> bool:
    return len(text) < 200 and (is_total(text) or bool(HAS_TOTAL.search(text)))


def names_total(text: str) -> bool:
    """As `mentions_total`, but not if it could be a name, as Ensemble and All Progressives are."""
    if not mentions_total(text):
        return False
    rest = re.sub(rf"(?i)\b({TOGETHER})\b", "", text).strip()
    return is_total(rest) or (mentions_total(rest) and not rest.lower().startswith("all "))


def looks_like_rate(heading: str) -> bool:
    words = words_of(heading)
    return any(it.search(words) for it in (RATE, MEAN, RATE_IF_SMALL, MAYBE_RATE))


def counts_votes(heading: str) -> bool:
    """Electoral votes are seats."""
    words = words_of(heading)
    return bool(VOTES.search(words)) and not SEATS.search(words)
