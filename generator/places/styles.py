"""The sounds of each style of name. None is a real language.

A name is one of the patterns for its kind of place. In a pattern, `{a}` is a stem of one syllable,
`{b}` is a stem of two, and `{v}` is a vowel. Words are separated by spaces, and patterns by commas.
"""

from typing import NamedTuple


class Style(NamedTuple):
    onsets: str
    vowels: str
    codas: str  # what closes a stem
    links: str  # what comes between two vowels
    patterns: dict[str, str]


STYLES = {
    "english": Style(
        "b br c cr d f g gr h h k l m n p r s st t th w w wh", "a a e e i o o ea u",
        "ld ll m n nd r rn rl sh st th ck dd", "v l r d th m nn",
        {
            "town": "{a}ton,{a}ley,{a}bury,{a}ham,{a}stead,{a}ing,{a}worth,{b}by,{a}field,{a}combe",
            "harbour": "{a}mouth,{a}haven,Port {b},{a}wick,{a}sea,{a}hythe",
            "confluence": "{a}ford,{a}bridge,{a}meet,{b} Cross",
            "riverside": "{a}ford,{a}bridge,{a}brook,{a}well,{a}ton",
            "lakeside": "{a}mere,{a}pool,{a}side",
            "pass": "{a}gate,{a}foot,{a}dale",
            "peak": "Mount {b},{a}en Pike,{b} Fell,Great {a}er,{a}ow Crag",
            "col": "{a}er Pass,{b} Gap", "range": "{b} Heights,The {a}ines,{a}ian Range",
            "river": "River {a}e,River {b},{a}er Water", "lake": "{a}ermere,Lake {b},{a}en Tarn",
            "bay": "{b} Bay,{a}er Sound,Bay of {b}", "sea": "The {a}ian Sea,Sea of {b}",
            "island": "{a}ey,Isle of {b},{b} Island",
            "realm": "{b}ia,{a}mark,{a}land,{b}y,{a}aria",
        },
    ),
    "norse": Style(
        "b bj br d f fl g gr h hj k kv l m n r s sk st sv t tr v", "a a e i o u ø å ei y",
        "l ld lm m n nd ng r rn rv s st v", "l r v d n st g",
        {
            "town": "{a}stad,{a}heim,{a}by,{a}set,{a}rud,{a}land,{a}gard,{a}tun",
            "harbour": "{a}vik,{a}havn,{a}nes,{a}sund,{a}våg",
            "confluence": "{a}mot,{a}bru,{a}foss", "riverside": "{a}dal,{a}foss,{a}voll,{a}mo",
            "lakeside": "{a}strand,{a}eid", "pass": "{a}botn,{a}li,{a}seter",
            "peak": "{a}tind,{b}tind,{a}horn,{a}hø,{a}nut", "col": "{a}skar,{b}skaret",
            "range": "{b}fjella,{a}heiene", "river": "{a}elva,{b}elva,{a}åa",
            "lake": "{a}vatn,{b}vatnet,{a}tjern", "bay": "{a}fjord,{b}fjorden,{a}bukta",
            "sea": "{b}havet", "island": "{a}øy,{b}øya,{a}holm",
            "realm": "{a}mark,{a}land,{a}rike",
        },
    ),
    "gaelic": Style(
        "b br c cl cr d dr f g gl l m n r s t", "a ai o u ui ea i io",
        "ch ll nn rr n r rn g sh rg", "nn ll r v rr ch",
        {
            "town": "Bal{b},Kil{a},Dun{a},Ach{b},Ard{a},Drum{a},Rath{a}",
            "harbour": "Port {b},Inver{a},Ard{a},Ros{a}", "confluence": "Inver{a},Aber{a}",
            "riverside": "Dal{a},Strath{a},Bal{a}", "lakeside": "Kinloch {a},Bal{a}ie",
            "pass": "Glen{a},Lagg{v}n {a}",
            "peak": "Ben {b},Sgurr {a},Carn {b},Stob {a}", "col": "Bealach {a}",
            "range": "Monadh {b},Slieve {b}", "river": "River {a}ie,Allt {b},River {b}",
            "lake": "Loch {a},Loch {b}", "bay": "Camas {a},Firth of {b},Kyle of {a}",
            "sea": "Sea of {b}", "island": "Inish {a},Eilean {b},{a}ay",
            "realm": "Tir {a},{b}ia,Dal {a}a,{b}ar",
        },
    ),
    "latin": Style(
        "b br c c f fl g l m m p r s s t tr v v", "a a e e i o o", "l ll n nt r rr rv s ss v rn",
        "l r v n d m",
        {
            "town": "{b}a,{b}o,{a}ella,{a}ano,San {b}o,Villa {a}a,{a}enza",
            "harbour": "Porto {a}o,Marina {b}a,Cala {a}a,{b}ia",
            "confluence": "Ponte {a}e,{b}ate", "riverside": "Ponte {a}o,{b}ino,Riva {a}a",
            "lakeside": "Riva {b}a,{b}ago", "pass": "Rocca {a}a,Borgo {b}o",
            "peak": "Monte {b}o,Cima {a}a,Pico {a}o", "col": "Passo {a}o,Col de {b}a",
            "range": "Sierra {b}a,Monti {b}i", "river": "Rio {a}o,Rio {b}a",
            "lake": "Lago {a}o,Lago di {b}a", "bay": "Golfo di {a}a,Baia {b}a",
            "sea": "Mare {b}o", "island": "Isola {a}a,{b}osa",
            "realm": "{b}ia,{b}ona,{a}agna",
        },
    ),
    "desert": Style(
        "b d f h j k kh m n q r s sh t z", "a a a i u", "b d f m n r sh z l", "h r z m b l dh",
        {
            "town": "{b},Qasr {b},Dar {b},{b}iya,Ain {a}a,{b}an",
            "harbour": "Marsa {b},Ras {b},Bandar {a}", "confluence": "Jisr {b},{b}ayn",
            "riverside": "{b}a,Bir {b},{b}at", "lakeside": "Ain {b},{b}iya", "pass": "Bab {b}",
            "peak": "Jebel {b},Tel {b}", "col": "Naqb {b}", "range": "Jibal {b}",
            "river": "Wadi {b},Nahr {b}", "lake": "Birkat {b}", "bay": "Khor {b},Gulf of {b}",
            "sea": "Sea of {b}", "island": "Jazirat {b}",
            "realm": "{b}an,{b}iya,{b}ar",
        },
    ),
    "ocean": Style(
        "h k l m n p r t v w", "a a a e i o u", "la na ra ki ku ni pa to hi ma", "h k l m n r t v",
        {
            "town": "{a},{b},{b},{a}nui,{a}iti", "harbour": "Hana{a},{b},Awa{a}",
            "confluence": "Wai{a},{b}", "riverside": "Wai{a},{b}", "lakeside": "Roto{a},{b}",
            "pass": "{b},Ara{a}",
            "peak": "Mauna {a},Maunga {b}", "col": "Ara {b}", "range": "{b} Range",
            "river": "Wai {a},Wai {b}", "lake": "Roto {a}", "bay": "{a} Bay,{b} Bay",
            "sea": "Moana {a}", "island": "Motu {a},{b}",
            "realm": "{b},{a}nui,{a}roa",
        },
    ),
}  # fmt: skip

# On a continent, these replace the patterns that would call a great lake a tarn.
GRAND_PATTERNS = {
    "english": {
        "peak": "Mount {b},Mount {a}en,{b} Peak", "river": "River {a}e,River {b}",
        "range": "{b} Mountains,The {a}ines,{a}ian Range", "lake": "Lake {b},Lake {a}er",
        "bay": "{b} Bay,Gulf of {b},Bay of {b}",
    },
    "norse": {"lake": "{a}vatn,{b}sjøen", "river": "{a}elva,{b}elva", "island": "{a}øy,{b}øya"},
    "gaelic": {"river": "River {a}ie,River {b}", "bay": "Firth of {b}"},
    "desert": {"peak": "Jebel {b}", "river": "Nahr {b}", "lake": "Bahr {b}", "bay": "Gulf of {b}"},
}  # fmt: skip
